/* Input past a limit of docs/limits.md is refused within a cap on memory and on processor time. */
#include "cli/command.h"

/* ASan reserves terabytes of addresses, and has caps of its own. */
#ifdef __SANITIZE_ADDRESS__
#define MEMORY_CAP "export ASAN_OPTIONS=max_allocation_size_mb=50:hard_rss_limit_mb=500"
#else
#define MEMORY_CAP "ulimit -d 50000"
#endif

#define MARKET "%%MatrixMarket matrix coordinate real symmetric\n"

static void assert_refused_at_once(const char *line, const char *words)
{
    char script[256];
    snprintf(script, sizeof script,
             MEMORY_CAP " && ulimit -t 10 && OPENBLAS_NUM_THREADS=1 exec nnm %s", line);
    assert_script_exits(script, 2);
    assert_holds("err", words);
}

/* In `item`, up to three %d count the repeats from 1, 0 and 0. */
static void put_repeated(const char *path, const char *head, const char *item, int count)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(head, file);
    for (int i = 0; i < count; i++)
        fprintf(file, item, i + 1, i, i);
    assert_int_equal(fclose(file), 0);
}

static void of_options(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_refused_at_once("backbone m.yaml --harmonics 65537", "to 65536");
    assert_refused_at_once("backbone m.yaml --max-harmonics 1e12", "to 65536");
    assert_refused_at_once("backbone m.yaml --points 1000001", "to 1000000");
    assert_refused_at_once("backbone m.yaml --stability-modes 2001", "to 2000");
    assert_refused_at_once("backbone m.yaml --threads 1025", "to 1024");
    assert_refused_at_once("solve m.yaml --energy 1 --history h --samples 1000001", "to 1000000");
    put_file("s.yaml", "model: m.yaml\nvary:\n  mass.1: {from: 1, to: 2, count: 1001}\n"
                       "  mass.2: {from: 1, to: 2, count: 1000}\n");
    assert_refused_at_once("study s.yaml", "s.yaml:4: a study may have 1000000 cases at most");
}

static void of_matrices(void **state)
{
    (void)state;
    put_file("m.yaml", "mass: k\nstiffness: k\n");
    const char *const cases[][2] = {
        {MARKET "20000001 20000001 1\n1 1 1\n", "k:2: a matrix has 1 to 20000000 rows"},
        {MARKET "9 9 2000000001\n1 1 1\n", "up to 2000000000 entries"},
        {MARKET "20000000 20000000 2000000000\n1 1 1\n", "k:3: the file is cut off"},
        {"1 1 1\n20000001 20000001 1\n", "up to 20000000"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        put_file("k", cases[i][0]);
        assert_refused_at_once("modes m.yaml", cases[i][1]);
    }
    put_file("m.yaml", "beam: {length: 1, supports: [clamped, free], young: 1, density: 1,\n"
                       "       area: 1, inertia: 1, elements: 20001}\n");
    assert_refused_at_once("modes m.yaml", "1 to 20000 elements");
}

static void of_yaml(void **state)
{
    (void)state;
    const struct {
        const char *head, *item;
        int count;
        const char *words;
    } cases[] = {
        {"", "[", 1000000, "nested 32 deep"},
        {"- &a0 1\n", "- &a%d [*a%d, *a%d]\n", 40, "with its aliases expanded"},
        {"", "- &a%d 1\n", 1025, "1024 anchors"},
        {"", "k%d: 1\n", 257, "256 keys at most"},
        {"mass: [1]\nstiffness: [1]\nsprings:\n", "- {law: unilateral, dof: 1, stiffness: 1}\n",
         32769, "32768 springs at most"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        put_repeated("m.yaml", cases[i].head, cases[i].item, cases[i].count);
        assert_refused_at_once("modes m.yaml", cases[i].words);
    }
}

/* The file is a hole, and takes no room on the disk. */
static void of_file_sizes(void **state)
{
    (void)state;
    put_file("large", "");
    assert_int_equal(truncate("large", (1 << 30) + 1), 0);
    assert_refused_at_once("modes large", "large is larger than 64 MB");
    assert_refused_at_once("report large -o r.html", "large is larger than 1024 MB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(of_options),
        sandboxed_test(of_matrices),
        sandboxed_test(of_yaml),
        sandboxed_test(of_file_sizes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
