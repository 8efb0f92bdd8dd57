# The table of kinds. Each is the file kinds/NAME.c, which defines NAME_kind.
element_kinds = [
  'stop',
  'polynomial',
  'table',
  'callback',
]

library_sources += files(
  'cycle.c',
  'kind_table.c',
  'law.c',
  'piecewise.c',
  'sampled.c',
  'softening.c',
  'springs.c',
  'values.c',
)

kind_list = []
foreach kind : element_kinds
  library_sources += files('kinds' / kind + '.c')
  kind_list += 'KIND(@0@)'.format(kind)
endforeach
configure_file(output: 'kind_list.h', configuration: {'EACH_KIND': ' '.join(kind_list)})
