bench_sources = files('command.c', 'comparison.c', 'contacts.c', 'contest.c', 'decks.c',
                      'dense.c',
                      'iterations.c', 'large.c', 'machine.c',
                      'main.c', 'page.c', 'plot.c', 'problem.c', 'program.c', 'report.c',
                      'rows.c', 'step.c',
                      'support.c', 'sweep.c', 'table.c', 'targets.c', 'threads.c', 'waits.c')

nnm_bench = executable('nnm-bench', bench_sources,
  c_args: [
    '-D_GNU_SOURCE', # for vasprintf, wait4, setitimer and getloadavg
    '-DNNM_EXAMPLES="@0@"'.format(meson.project_source_root() / 'examples'),
    '-DNNM_RESULTS="@0@"'.format(meson.current_build_dir() / 'results'),
    '-DNNM_COMMAND="@0@"'.format(nnm_command.full_path()),
    '-DNNM_BUILD_KIND="@0@ @1@, @2@"'.format(cc.get_id(), cc.version(), get_option('buildtype')),
  ],
  dependencies: internals_dep)

if meson.version().version_compare('>=0.62')
  benchmark('methods', nnm_bench, timeout: 900, verbose: true)
else
  benchmark('methods', nnm_bench, timeout: 900)
endif
