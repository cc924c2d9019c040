/* The queue that carries reports from the matching thread to the harness's
 * draining thread. Go writes it; C reads it, so that draining never enters Go. */
#include <stdint.h>

enum { REPORT_BYTES = 64 };

typedef struct {
    _Alignas(128) uint64_t written;
    _Alignas(128) uint64_t drained;
    _Alignas(128) uint64_t capacity;
    unsigned char *reports;
} report_ring;
