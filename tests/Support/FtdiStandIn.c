/* A stand-in for libftd2xx.so that forwards each call to FtdiStandIn.cs, over the Unix socket named by FTDI_STAND_IN.
   A request is three words (call, argument, payload length) and the payload; a reply is a status, a length and data.
   Each handle is a connection, so a process that dies lets go of its adapters. */
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

typedef uint32_t u32;
typedef uint8_t u8;

enum { OK = 0, INVALID_HANDLE = 1, NOT_FOUND = 2, IO_ERROR = 4, INVALID_PARAMETER = 6 };
enum { LIST, OPEN, CLOSE, TIMEOUTS, BIT_MODE, PURGE, WRITE, READ };

/* Above 32 bits, so that a binding which shortens a handle fails. */
#define HANDLE_BASE ((uintptr_t)1 << (sizeof(uintptr_t) * 8 - 2))

static struct { u32 flags, type; char serial[16], description[64]; } devices[16];
static u32 device_count;
static char chosen_path[sizeof ((struct sockaddr_un *)0)->sun_path];

/* For the tests' own process, where .NET does not pass changes of the environment on to C. */
void stand_in_choose(const char *path) { snprintf(chosen_path, sizeof chosen_path, "%s", path); }

static int dial(void)
{
    struct sockaddr_un address = { .sun_family = AF_UNIX };
    const char *path = chosen_path[0] ? chosen_path : getenv("FTDI_STAND_IN");
    if (!path) return -1;
    snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connect(fd, (struct sockaddr *)&address, sizeof address) == 0) return fd;
    close(fd);
    return -1;
}

static int move(int fd, void *bytes, size_t count, int sending)
{
    for (char *at = bytes; count > 0;) {
        ssize_t done = sending ? send(fd, at, count, MSG_NOSIGNAL) : recv(fd, at, count, 0);
        if (done < 0 && errno == EINTR) continue;
        if (done <= 0) return 0;
        at += done, count -= done;
    }
    return 1;
}

static u32 call(int fd, u32 what, u32 argument, const void *out, u32 out_length, void *in, u32 room, u32 *in_length)
{
    u32 request[] = { what, argument, out_length }, reply[2];
    if (fd < 0) return INVALID_HANDLE;
    if (!move(fd, request, sizeof request, 1) || !move(fd, (void *)out, out_length, 1) || !move(fd, reply, sizeof reply, 0)
        || reply[1] > room || !move(fd, in, reply[1], 0)) return IO_ERROR;
    if (in_length) *in_length = reply[1];
    return reply[0];
}

static int fd_of(void *handle) { return (uintptr_t)handle < HANDLE_BASE ? -1 : (int)((uintptr_t)handle - HANDLE_BASE); }
static u32 tell(void *handle, u32 what, u32 argument) { return call(fd_of(handle), what, argument, 0, 0, 0, 0, 0); }
static u32 check(void *handle, int valid) { return fd_of(handle) < 0 ? INVALID_HANDLE : valid ? OK : INVALID_PARAMETER; }

u32 FT_CreateDeviceInfoList(u32 *count)
{
    u32 length = 0, status = OK;
    int fd = dial();
    if (fd >= 0) status = call(fd, LIST, 0, 0, 0, devices, sizeof devices, &length), close(fd);
    *count = device_count = length / sizeof devices[0];
    return status;
}

u32 FT_GetDeviceInfoDetail(u32 index, u32 *flags, u32 *type, u32 *id, u32 *location, char *serial, char *description, void **handle)
{
    if (index >= device_count) return NOT_FOUND;
    *flags = devices[index].flags, *type = devices[index].type, *id = *location = 0, *handle = 0;
    memcpy(serial, devices[index].serial, 16);
    memcpy(description, devices[index].description, 64);
    return OK;
}

u32 FT_OpenEx(const char *serial, u32 kind, void **handle)
{
    if (kind != 1) return INVALID_PARAMETER;
    int fd = dial();
    if (fd < 0) return NOT_FOUND;
    u32 status = call(fd, OPEN, 0, serial, strlen(serial), 0, 0, 0);
    if (status == OK) *handle = (void *)(HANDLE_BASE + fd);
    else close(fd);
    return status;
}

u32 FT_Close(void *handle)
{
    u32 status = tell(handle, CLOSE, 0);
    close(fd_of(handle));
    return status;
}

u32 FT_SetUSBParameters(void *h, u32 in, u32 out) { return check(h, (in | out) % 64 == 0 && in <= 65536 && out <= 65536); }
u32 FT_SetLatencyTimer(void *h, u8 milliseconds) { return check(h, milliseconds >= 2); }
u32 FT_SetChars(void *h, u8 event, u8 event_on, u8 error, u8 error_on) { return check(h, !(event | event_on | error | error_on)); }
u32 FT_SetFlowControl(void *h, uint16_t kind, u8 xon, u8 xoff) { return check(h, kind == 0x0100 && !(xon | xoff)); }
u32 FT_SetTimeouts(void *h, u32 read, u32 write) { return read && write ? tell(h, TIMEOUTS, read) : INVALID_PARAMETER; }
u32 FT_SetBitMode(void *h, u8 outputs, u8 mode) { return outputs ? INVALID_PARAMETER : tell(h, BIT_MODE, mode); }
u32 FT_Purge(void *h, u32 buffers) { return tell(h, PURGE, buffers); }
u32 FT_Read(void *h, void *bytes, u32 count, u32 *done) { return call(fd_of(h), READ, count, 0, 0, bytes, count, done); }

u32 FT_Write(void *handle, const void *bytes, u32 count, u32 *done)
{
    u32 status = call(fd_of(handle), WRITE, 0, bytes, count, 0, 0, 0);
    *done = status == OK ? count : 0;
    return status;
}
