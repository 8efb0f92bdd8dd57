command_sources = files(
  'arguments.c',
  'backbone.c',
  'destination.c',
  'flags.c',
  'help.c',
  'history.c',
  'job.c',
  'laws.c',
  'main.c',
  'manual.c',
  'modes.c',
  'plot.c',
  'progress.c',
  'reduce.c',
  'reopen.c',
  'report.c',
  'response.c',
  'shape.c',
  'solve.c',
  'static.c',
  'study.c',
)
command_arguments = ['-DNNM_MANUAL_FOLDER="@0@"'.format(get_option('prefix') / manual_folder)]

mpi = dependency('mpi', language: 'c', required: get_option('mpi'), include_type: 'system')
if mpi.found()
  command_sources += files('cluster.c')
  command_arguments += '-DNNM_WITH_MPI'
endif
