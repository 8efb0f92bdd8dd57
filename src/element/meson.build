# The table of kinds. Each is the file kinds/NAME.c, which defines NAME_kind.
element_kinds = [
  'stop',
  'polynomial',
  'table',
  'callback',
  'jenkins',
  'friction',
  'iwan',
  'tanh',
  'annular',
  'multinomial',
  'stateful',
]

library_sources += files(
  'bank.c',
  'cycle.c',
  'dragged.c',
  'impact.c',
  'kind_table.c',
  'law.c',
  'loop.c',
  'marched.c',
  'piecewise.c',
  'play.c',
  'pressed.c',
  'sampled.c',
  'sliders.c',
  'softening.c',
  'springs.c',
  'tow.c',
  'towed.c',
  'turns.c',
  'values.c',
)

kind_list = []
foreach kind : element_kinds
  library_sources += files('kinds' / kind + '.c')
  kind_list += 'KIND(@0@)'.format(kind)
endforeach
configure_file(output: 'kind_list.h', configuration: {'EACH_KIND': ' '.join(kind_list)})
