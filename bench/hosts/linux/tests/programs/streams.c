/* Uses sysfs through stdio, and cancels a thread that writes. Each line holds on Linux. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define FOLDER "/sys/class/gpio/"
#define REQUIRE(condition) require(condition, #condition)

static void require(int holds, const char *text) {
    if (!holds) {
        fprintf(stderr, "does not hold: %s\n", text);
        exit(1);
    }
}

static int put(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    REQUIRE(file != NULL);
    fputs(text, file);
    return fclose(file);
}

static void rewind_an_output(void) {
    REQUIRE(put(FOLDER "export", "24") == 0);
    REQUIRE(put(FOLDER "export", "24") == EOF && errno == EBUSY);
    REQUIRE(put(FOLDER "gpio24/direction", "low") == 0);
    FILE *value = fopen(FOLDER "gpio24/value", "r+");
    REQUIRE(value != NULL && fgetc(value) == '0');
    rewind(value);
    REQUIRE(fputs("1", value) >= 0 && fflush(value) == 0);
    REQUIRE(fsync(fileno(value)) == 0 && fdatasync(fileno(value)) == 0);
    REQUIRE(ftruncate(fileno(value), 0) == 0);
    REQUIRE(fseek(value, 0, SEEK_SET) == 0 && fgetc(value) == '1');
    REQUIRE(freopen(FOLDER "gpio24/direction", "r", value) == value && fgetc(value) == 'o');
    REQUIRE(freopen("plain.txt", "w", value) == value && fputs("plain", value) >= 0);
    REQUIRE(fclose(value) == 0);
}

/* Line 5 falls at 1 s. */
static void poll_a_key(void) {
    REQUIRE(put(FOLDER "export", "5") == 0);
    FILE *key = fdopen(open(FOLDER "gpio5/value", O_RDONLY), "r");
    int level = 1, looks = 0;
    for (char text[8]; key != NULL && level == 1 && fgets(text, sizeof text, key); looks++) {
        level = text[0] - '0';
        rewind(key);
        usleep(300000);
    }
    REQUIRE(level == 0 && looks == 5);
    fclose(key);
}

static void *refresh(void *device) {
    while (write(*(int *)device, "\0\xe3", 2) == 2) {
    }
    return NULL;
}

static void cancel_a_writer(void) {
    pthread_t thread;
    void *result = NULL;
    int device = open("/dev/i2c-1", O_RDWR);
    REQUIRE(ioctl(device, I2C_SLAVE, 0x3C) == 0);
    REQUIRE(pthread_create(&thread, NULL, refresh, &device) == 0);
    usleep(2000);
    REQUIRE(pthread_cancel(thread) == 0 && pthread_join(thread, &result) == 0);
    REQUIRE(result != NULL);
}

static int is_null(const struct dirent *entry) {
    return strcmp(entry->d_name, "null") == 0;
}

/* libuv, and so Node.js, looks at files in these ways. */
static void look_as_libuv_does(void) {
    struct statx status = {0};
    REQUIRE(syscall(SYS_statx, AT_FDCWD, "/dev/i2c-1", 0, STATX_BASIC_STATS, &status) == 0);
    REQUIRE(S_ISCHR(status.stx_mode) && status.stx_rdev_major == 89);
    struct dirent **entries = NULL;
    REQUIRE(scandir("/dev", &entries, is_null, NULL) == 1);
    REQUIRE(entries[0]->d_type == DT_CHR || entries[0]->d_type == DT_UNKNOWN);
    free(entries[0]);
    free(entries);
}

int main(void) {
    rewind_an_output();
    poll_a_key();
    look_as_libuv_does();
    cancel_a_writer();
    return 0;
}
