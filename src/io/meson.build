library_dependencies += [
  dependency('yaml-0.1'),
  dependency('zlib'),
  cc.find_library('dl', required: false),
]

# These are loaded when a file needs them, by the names that linking would have recorded.
foreach name, package : {'matio': 'matio', 'zip': 'libzip'}
  late = dependency(package)
  file = late.get_variable(pkgconfig: 'libdir') / 'lib@0@.so'.format(name)
  headers = run_command(find_program('objdump'), '-p', file, check: true).stdout()
  soname = headers.split('SONAME')[1].split()[0]
  library_dependencies += declare_dependency(
    compile_args: '-DNNM_@0@_SONAME="@1@"'.format(name.to_upper(), soname),
    dependencies: late.partial_dependency(compile_args: true, includes: true))
endforeach

library_sources += files(
  'document.c',
  'node.c',
  'source.c',
  'interface/face.c',
  'interface/matching.c',
  'interface/pair_table.c',
  'interface/surface.c',
  'matrix/alignment.c',
  'matrix/archive.c',
  'matrix/bulk.c',
  'matrix/choice.c',
  'matrix/continuations.c',
  'matrix/deck.c',
  'matrix/dof_file.c',
  'matrix/format_abaqus.c',
  'matrix/format_coordinate.c',
  'matrix/format_dense.c',
  'matrix/format_dmig.c',
  'matrix/format_harwell_boeing.c',
  'matrix/format_market.c',
  'matrix/format_matlab.c',
  'matrix/format_npy.c',
  'matrix/format_npz.c',
  'matrix/format_op4_binary.c',
  'matrix/format_op4_text.c',
  'matrix/format_substructure.c',
  'matrix/fortran.c',
  'matrix/late_library.c',
  'matrix/listing.c',
  'matrix/mat_frame.c',
  'matrix/matio_library.c',
  'matrix/matrix_file.c',
  'matrix/numbers.c',
  'matrix/op4.c',
  'matrix/replication.c',
  'matrix/sheet.c',
  'matrix/table.c',
  'matrix/user_element.c',
  'mesh/inp.c',
  'mesh/inp_nodes.c',
  'mesh/keywords.c',
  'model/matrix_cache.c',
  'model/model_file.c',
  'model/read_beam.c',
  'model/read_dofs.c',
  'model/read_interfaces.c',
  'model/read_loads.c',
  'model/read_matrix.c',
  'model/read_mesh.c',
  'model/read_springs.c',
  'model/read_strains.c',
  'model/read_structure.c',
  'saved/saved_head.c',
  'saved/saved_points.c',
  'saved/saved_result.c',
)
