/* Allocations that only a long run comes to. It is not repeated for each: at every new call stack
 * it forks, and the allocation fails in the child. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#include <sys/wait.h>
#include <unistd.h>
#include <unwind.h>

#include "faults/heap.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/steel.h"

enum { MOST_STACKS = 1 << 14 };

static struct {
    bool is_child;
    int count, unclean;
    uint64_t seen[MOST_STACKS];
} forks;

static _Unwind_Reason_Code add_frame(struct _Unwind_Context *frame, void *context)
{
    uint64_t *hash = context;
    *hash = (*hash + _Unwind_GetIP(frame)) * 0x9e3779b97f4a7c15U;
    return _URC_NO_REASON;
}

static bool is_new_stack(void)
{
    uint64_t hash = 0;
    _Unwind_Backtrace(add_frame, &hash);
    for (int i = 0; i < forks.count; i++)
        if (forks.seen[i] == hash)
            return false;
    if (forks.count == MOST_STACKS)
        abort();
    forks.seen[forks.count++] = hash;
    return true;
}

static bool fails_in_a_child(void)
{
    if (forks.is_child)
        return false;
    heap.watching = false;
    if (is_new_stack()) {
        const pid_t child = fork();
        int status = 0;
        forks.is_child = child == 0;
        forks.unclean += child != 0 && (child < 0 || waitpid(child, &status, 0) < 0 || status != 0);
    }
    heap.watching = true;
    return forks.is_child;
}

static nnm_status run(nnm_model *model, const nnm_options *options, nnm_error *error)
{
    nnm_result *result = NULL;
    nnm_solver *solver = nnm_solver_new(model);
    if (!solver)
        return NNM_NO_MEMORY;
    nnm_solver_set_threads(solver, 1);
    const nnm_status status = nnm_backbone(solver, options, &result, error);
    nnm_result_free(result);
    nnm_solver_free(solver);
    return status;
}

/* A failure may be got round. */
static void fail_at_each_stack(const char *yaml, const char *const *words)
{
    nnm_error error;
    nnm_model *model = parsed(yaml);
    nnm_options *options = nnm_options_new();
    for (; *words; words += 2)
        assert_ok(nnm_options_set(options, words[0], words[1], &error));
    /* Libraries keep what they allocate at their first use. */
    assert_ok(run(model, options, &error));
    forks.count = heap.live_count = 0;
    heap.decides = fails_in_a_child;
    heap.watching = true;
    const nnm_status status = run(model, options, &error);
    heap.watching = false;
    if (forks.is_child) {
        const bool clean = (status == NNM_NO_MEMORY || status == NNM_OK) && heap.live_count == 0;
        if (!clean)
            fprintf(stderr, "stack %d: status %d, %d blocks leaked\n", forks.count, status,
                    heap.live_count);
        _exit(!clean);
    }
    print_message("call stacks: %d\n", forks.count);
    assert_ok(status);
    assert_int_equal(forks.unclean, 0);
    assert_true(forks.count > 100);
    nnm_options_free(options);
    nnm_model_free(model);
}

static void in_a_sweep_that_is_divided(void **state)
{
    (void)state;
    fail_at_each_stack(HARD_CANTILEVER, (const char *[]){"energy", "0.004:0.02", "points", "20",
                                                         "damped", "true", NULL});
}

static void in_a_faithful_guide(void **state)
{
    (void)state;
    fail_at_each_stack(VEERING_TUBE,
                       (const char *[]){"mode", "2", "points", "3", "damped", "true", NULL});
}

static void with_a_softened_slider(void **state)
{
    (void)state;
    fail_at_each_stack(STIFF_SLIDER, (const char *[]){"energy", "5e-5:1e-4", "points", "2",
                                                      "damped", "true", "verify", "true", NULL});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_a_sweep_that_is_divided),
        cmocka_unit_test(in_a_faithful_guide),
        cmocka_unit_test(with_a_softened_slider),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
