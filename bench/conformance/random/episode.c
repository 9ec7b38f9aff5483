#include "random/episode.h"

#include "support/outfile.h"

#include <stdlib.h>
#include <string.h>

ocs_episode *ocs_episode_new(void) {
    return calloc(1, sizeof(ocs_episode));
}

void ocs_episode_free(ocs_episode *episode) {
    if (episode != NULL) {
        free(episode->text);
        free(episode);
    }
}

const ocs_statement *ocs_episode_add(ocs_episode *episode, const ocs_statement *statement) {
    if (episode->count == OCS_EPISODE_STATEMENTS ||
        statement->count > OCS_EPISODE_BYTES - episode->byte_count) {
        return NULL;
    }
    ocs_statement *copy = &episode->statements[episode->count++];
    *copy = *statement;
    if (statement->count > 0) {
        copy->bytes =
            memcpy(episode->bytes + episode->byte_count, statement->bytes, statement->count);
        episode->byte_count += statement->count;
    }
    return copy;
}

static void print(FILE *out, const ocs_episode *episode, const char *comment) {
    ocs_header_print(out, &episode->setup);
    fprintf(out, "# %s\n", comment);
    for (size_t i = 0; i < episode->count; i++) {
        ocs_statement_print(out, episode->setup.model.bus, &episode->statements[i]);
    }
}

bool ocs_episode_save(const ocs_episode *episode, const char *comment, const char *path,
                      ocs_error *error) {
    ocs_outfile *file = ocs_outfile_open(path, error);
    if (file == NULL) {
        return false;
    }
    print(ocs_outfile_stream(file), episode, comment);
    return ocs_outfile_commit(file, error);
}

ocs_vector *ocs_episode_vector(ocs_episode *episode, const char *name, const ocs_options *options,
                               ocs_error *error) {
    free(episode->text);
    episode->text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&episode->text, &size);
    if (out != NULL) {
        print(out, episode, "");
    }
    if (out == NULL || fclose(out) != 0) {
        ocs_fail_memory(error);
        return NULL;
    }
    ocs_text_reader *text = ocs_text_open_memory(name, episode->text, size, error);
    return text != NULL ? ocs_vector_open(text, options, error) : NULL;
}
