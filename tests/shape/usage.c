/* What --shape refuses, and the sketch in JSON. readers.py and the browser look at the shapes. */
#include "cli/command.h"

#define LABELLED TWO_MASSES "dofs: m.dof\nmesh: m.inp\n"

static void mistakes_are_refused_before_the_work(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_refused("modes m.yaml --shape a.vtu", "give the model a 'mesh'");
    assert_refused("modes m.yaml --shape a.vtk", "ends in .vtu");
    assert_refused("solve m.yaml --energy 1 --frames 8", "--frames needs --shape");
    assert_refused("solve m.yaml --energy 1 --shape a.vtu --frames 0", "--frames");
    assert_refused("response m.yaml --omega 1:2 --shape a.vtu", "needs --at");
    assert_refused("reopen m.yaml r.json --shape a.vtu", "needs --row");
    assert_refused("backbone m.yaml --shape a.vtu", "does not apply");
    assert_int_equal(count_files(), 3); /* with out and err */
}

static void the_mesh_must_be_that_of_the_matrices(void **state)
{
    (void)state;
    put_file("m.inp",
             "*NODE,NSET=N\n1,0,0,0\n2,1,0,0\n3,2,0,0\n*ELEMENT,TYPE=T3D2\n1,1,2\n2,2,3\n");
    put_file("m.yaml", TWO_MASSES "mesh: m.inp");
    assert_refused("modes m.yaml --shape a.vtu", "under 'dofs'");
    put_file("m.yaml", LABELLED);
    put_file("m.dof", "11 x\n12 x\n");
    assert_refused("modes m.yaml --shape a.vtu", "none of them has a DOF such as 11.x");
    put_file("m.dof", "1 x\n2 x\n");
    assert_exits("modes m.yaml --shape a.vtu", 0);
    assert_holds("err", "1 of the mesh's nodes have neither");
    put_file("m.inp", "*NODE,NSET=N\n1,0,0,0\n2,1,0,0\n*TRANSFORM,NSET=N\n0,1,0,-1,0,0\n");
    assert_refused("modes m.yaml --shape a.vtu", "other axes to node 1");
}

static void a_sketch_is_kept_and_checked(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_exits("solve m.yaml --energy 3 -o r.json", 0);
    assert_holds("r.json", "\"stops\": [1,1]");
    nnm_error error;
    nnm_result *saved = NULL;
    assert_ok(nnm_result_read("r.json", &saved, &error));
    assert_ok(nnm_result_save(saved, "json", "again.json", &error));
    nnm_result_free(saved);
    assert_script_exits("cmp r.json again.json", 0);
    assert_script_exits("sed 's/\"levels\": \"/&<<<</' r.json >bad.json", 0);
    assert_refused("report bad.json -o r.html", "'sketch' is damaged");
}

static void a_long_result_has_a_megabyte_of_sketches(void **state)
{
    (void)state;
    put_file("m.yaml", "beam: {length: 1, elements: 2, supports: [clamped, free], young: 1,\n"
                       "       density: 1, area: 1, inertia: 1}\n"
                       "springs: [{law: polynomial, dof: 3, coefficients: [0, 0, 1]}]\n");
    assert_exits("backbone m.yaml --energy 0.01:0.1 --points 1000 --harmonics 3 -o r.json", 0);
    assert_script_exits("size=$(sed -n '/\"sketch\"/,/^  }/p' r.json | wc -c);"
                        "test $size -gt 500000 && test $size -lt 1100000",
                        0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(mistakes_are_refused_before_the_work),
        sandboxed_test(the_mesh_must_be_that_of_the_matrices),
        sandboxed_test(a_sketch_is_kept_and_checked),
        sandboxed_test(a_long_result_has_a_megabyte_of_sketches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
