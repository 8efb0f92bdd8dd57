/* --map */
#include "cli/command.h"

/* Four stiffly held nodes on the ground, each shaken so that it is in another state. */
#define PADS(law)                                                                                  \
    "name: Pads & <feet>\nmass: [1, 1, 1, 1, 1, 1, 1, 1]\ndofs: m.dof\ndamping: {modal: 0.1}\n"    \
    "stiffness: [100, 110, 120, 130, 140, 150, 160, 170]\ninterfaces: {pairs: p.csv, " law "}\n"   \
    "excitation: [{dof: 1.x, amplitude: 1}, {dof: 2.x, amplitude: 100},\n"                         \
    "  {dof: 3.z, amplitude: 300}]\n"
#define FRICTION "law: friction, stiffness: 5, tangent_stiffness: 5, coefficient: 0.3"
#define RESPONSE "response m.yaml --omega 1:1.1 --harmonics 5 "

static void put_pads(const char *model)
{
    put_file("m.yaml", model);
    put_file("m.dof", "1 x\n1 z\n2 x\n2 z\n3 x\n3 z\n4 x\n4 z\n");
    put_file("p.csv", "node_a,nx,ny,nz,area,gap,x,y,z\n1,0,0,1,1,-1,0,0,0\n2,0,0,1,1,-1,1,0,0\n"
                      "3,0,0,1,1,-1,2,0,0\n4,0,0,1,1,1,3,0,0\n");
}

/* The classes of the elements that start so, each with its closing quote. */
static const char *classes_in(const char *path, const char *start)
{
    static char classes[1024];
    int used = 0;
    *classes = '\0';
    for (const char *at = strstr(text_of(path), start); at; at = strstr(at, start)) {
        at += strlen(start);
        used +=
            snprintf(classes + used, sizeof classes - used, "%.*s", (int)strcspn(at, "'") + 1, at);
    }
    return classes;
}

#define TILE "<polygon class='"

static void each_contact_shows_its_state(void **state)
{
    (void)state;
    put_pads(PADS(FRICTION));
    assert_exits(RESPONSE "--at 1 --map a.svg -o r.json", 0);
    assert_string_equal(classes_in("a.svg", TILE), "stuck'slips'opens'open'");
    assert_holds("a.svg", "p.csv: 4 along x by 1 along y");
    assert_holds("a.svg", "0.15915 Hz");
    assert_holds("a.svg", "Pads &#38; &#60;feet");
    assert_exits("reopen m.yaml r.json --map b.svg", 0);
    assert_string_equal(classes_in("b.svg", TILE), "stuck'slips'opens'open'");
    put_pads(PADS("law: unilateral, stiffness: 5"));
    assert_exits(RESPONSE "--at 1 --map a.svg", 0);
    assert_string_equal(classes_in("a.svg", TILE), "closed'closed'opens'open'");
}

/* The first mode slides node 1, which slips from the amplitude 0.3·110/115 on. */
static void a_sweep_shows_six_rows_from_end_to_end(void **state)
{
    (void)state;
    put_pads(PADS(FRICTION));
    assert_exits("backbone m.yaml --amplitude 0.1:0.4 --points 11 --map a.svg", 0);
    assert_string_equal(classes_in("a.svg", "<g class='"), "panel'panel'panel'panel'panel'panel'");
    assert_holds("a.svg", "mode 1, amplitude 0.1, ");
    assert_holds("a.svg", "mode 1, amplitude 0.4, ");
    assert_holds("a.svg", "class='slips'");
    assert_exits("solve m.yaml --amplitude 0.28 --map a.svg", 0);
    assert_string_equal(classes_in("a.svg", TILE), "stuck'stuck'stuck'open'");
    assert_exits("solve m.yaml --amplitude 0.3 --map a.svg", 0);
    assert_string_equal(classes_in("a.svg", TILE), "slips'stuck'stuck'open'");
}

static void mistakes_are_refused_before_the_work(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_refused("backbone m.yaml --map a.svg", "'interfaces', and it has none");
    assert_refused("backbone m.yaml --map a.png", "ends in .svg");
    assert_refused("backbone m.yaml --map a.svg --plot a.svg", "name two files");
    assert_refused("modes m.yaml --map a.svg", "does not apply");
    assert_int_equal(count_files(), 3); /* with out and err */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(each_contact_shows_its_state),
        sandboxed_test(a_sweep_shows_six_rows_from_end_to_end),
        sandboxed_test(mistakes_are_refused_before_the_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
