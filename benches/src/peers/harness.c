/* The twin of consumer.rs, with its consumers Sum and Record. scanner.c defines `scan`. */
#include <stddef.h>
#include <stdint.h>

struct text { unsigned char *start; size_t len; };
enum consumer { SUM, BRANCH, RECORD };
struct job { struct text *texts; size_t count; enum consumer consumer; void (*record)(uint32_t, size_t, size_t); };

#define ERROR 0xFFFF
#define CONSUME(kind, start, end) \
    if (job->consumer == RECORD) job->record(kind, start, end); else total += (uint64_t)(kind) + (start) + (end)

#include "scanner.c"

__attribute__((visibility("default"))) uint64_t run(const struct job *job) {
    uint64_t total = 0;
    for (size_t number = 0; number < job->count; number++) total += scan(*job, job->texts[number]);
    return total;
}
