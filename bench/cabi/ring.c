//go:build cgo

#include "ring.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* The harness asks for "at least" a capacity. Its drainer, which keeps every report
 * in fresh memory, can be slower than the book, and behind a short queue it would be
 * the thing measured. docs/performance.md gives the figures for both depths. */
enum { DEPTH = 4 };

static void *ring_create(uint32_t least) {
    uint64_t capacity = (uint64_t)least * DEPTH;
    size_t bytes = capacity * REPORT_BYTES;
    void *reports = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (reports == MAP_FAILED) return NULL;
    report_ring *ring = aligned_alloc(_Alignof(report_ring), sizeof *ring);
    if (ring == NULL) {
        munmap(reports, bytes);
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    madvise(reports, bytes, MADV_HUGEPAGE);
#endif
    *ring = (report_ring){.capacity = capacity, .reports = memset(reports, 0, bytes)};
    return ring;
}

static uint32_t ring_drain(void *handle, void *out, uint32_t most) {
    report_ring *ring = handle;
    uint64_t at = ring->drained % ring->capacity;
    uint64_t count = __atomic_load_n(&ring->written, __ATOMIC_ACQUIRE) - ring->drained;
    if (count == 0) return 0;
    if (count > most) count = most;
    if (count > ring->capacity - at) count = ring->capacity - at;
    memcpy(out, ring->reports + at * REPORT_BYTES, count * REPORT_BYTES);
    __atomic_store_n(&ring->drained, ring->drained + count, __ATOMIC_RELEASE);
    return (uint32_t)count;
}

/* Every batch is published before its call returns, so nothing is left to flush. */
static void ring_flush(void *handle) { (void)handle; }

static void ring_destroy(void *handle) {
    report_ring *ring = handle;
    munmap(ring->reports, ring->capacity * REPORT_BYTES);
    free(ring);
}

/* The harness's table of transport functions. It never pushes to a queue that the engine supplies. */
static const struct {
    void *(*create)(uint32_t);
    int (*push)(void *, const void *);
    uint32_t (*drain)(void *, void *, uint32_t);
    void (*flush)(void *);
    void (*destroy)(void *);
} transport = {ring_create, NULL, ring_drain, ring_flush, ring_destroy};

const void *engine_get_transport(void) { return &transport; }
