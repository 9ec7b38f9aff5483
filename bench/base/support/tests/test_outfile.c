#include "check.h"
#include "support/outfile.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static ocs_error error;

static ocs_outfile *begin(const char *path, const char *text) {
    ocs_outfile *file = ocs_outfile_open(path, &error);
    REQUIRE(file != NULL);
    fputs(text, ocs_outfile_stream(file));
    return file;
}

static bool put(const char *path, const char *text) {
    return ocs_outfile_commit(begin(path, text), &error);
}

static bool yields(int descriptor, const char *text) {
    char content[64] = "";
    REQUIRE(descriptor >= 0);
    ssize_t size = read(descriptor, content, sizeof content - 1);
    close(descriptor);
    return size >= 0 && strcmp(content, text) == 0;
}

static bool holds(const char *path, const char *text) {
    return yields(open(path, O_RDONLY), text);
}

/* Empties the working folder, and returns how many entries it had. */
static int sweep(void) {
    DIR *folder = opendir(".");
    REQUIRE(folder != NULL);
    int count = 0;
    for (struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        count += remove(entry->d_name) == 0;
    }
    closedir(folder);
    return count;
}

static void test_old_content_lasts_until_the_commit(void) {
    CHECK(put("a", "old"));
    ocs_outfile *file = begin("a", "new");
    fflush(ocs_outfile_stream(file));
    CHECK(holds("a", "old"));
    ocs_outfile_discard(file);
    CHECK(holds("a", "old"));
    CHECK(put("a", "new"));
    CHECK(holds("a", "new"));
    CHECK_EQUAL(sweep(), 1);
}

static void test_modes(void) {
    struct stat status;
    umask(027);
    CHECK(put("a", "") && stat("a", &status) == 0 && (status.st_mode & 0777) == 0640);
    chmod("a", 0705);
    CHECK(put("a", "") && stat("a", &status) == 0 && (status.st_mode & 0777) == 0705);
    CHECK_EQUAL(sweep(), 1);
}

static void test_links_are_followed(void) {
    REQUIRE(ocs_make_folder("x/y/", &error));
    REQUIRE(symlink("../target", "x/y/link") == 0 && symlink("x/y/link", "first") == 0);
    CHECK(put("first", "made") && holds("x/target", "made"));
    CHECK(put("first", "replaced") && holds("x/target", "replaced"));
    CHECK(!ocs_make_folder("x/target/z", &error));
    CHECK_CONTAINS(error.text, "x/target: Not a directory");
    CHECK(ocs_outfile_open("x", &error) == NULL);
    CHECK_CONTAINS(error.text, "x: Is a directory");
    REQUIRE(symlink("loop", "loop") == 0);
    CHECK(ocs_outfile_open("loop", &error) == NULL);
    CHECK_CONTAINS(error.text, "loop: Too many levels");
    CHECK(remove("x/y/link") == 0 && remove("x/y") == 0 && remove("x/target") == 0);
    CHECK_EQUAL(sweep(), 3);
}

static void test_pipes_and_descriptors_are_written_directly(void) {
    REQUIRE(mkfifo("pipe", 0600) == 0);
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    CHECK(put("pipe", "piped") && yields(reader, "piped"));

    int held = open("held", O_RDWR | O_CREAT, 0600);
    char name[32];
    snprintf(name, sizeof name, "/dev/fd/%d", held);
    CHECK(put(name, "direct") && yields(held, "direct"));
    CHECK_EQUAL(sweep(), 2);
}

static void test_an_early_failure_fails_the_commit(void) {
    CHECK(put("a", "old"));
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    ocs_outfile *file = begin("a", "too long");
    fflush(ocs_outfile_stream(file));
    setrlimit(RLIMIT_FSIZE, &usual);
    CHECK(!ocs_outfile_commit(file, &error));
    CHECK_CONTAINS(error.text, "a: File too large");
    CHECK(holds("a", "old"));
    CHECK_EQUAL(sweep(), 1);
}

static void test_pending_files_can_be_removed(void) {
    ocs_outfile *first = begin("a", "1"), *second = begin("b", "2");
    CHECK(put("c", "3"));
    ocs_outfile_remove_pending();
    CHECK_EQUAL(sweep(), 1);
    CHECK(!ocs_outfile_commit(first, &error));
    ocs_outfile_discard(second);
    CHECK_EQUAL(sweep(), 0);
}

int main(void) {
    char folder[] = "outfile-XXXXXX";
    REQUIRE(mkdtemp(folder) != NULL && chdir(folder) == 0);
    test_old_content_lasts_until_the_commit();
    test_modes();
    test_links_are_followed();
    test_pipes_and_descriptors_are_written_directly();
    test_an_early_failure_fails_the_commit();
    test_pending_files_can_be_removed();
    CHECK(chdir("..") == 0 && rmdir(folder) == 0);
    return check_result();
}
