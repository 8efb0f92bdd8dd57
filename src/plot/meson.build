library_sources += files(
  'axes.c',
  'bands.c',
  'colours.c',
  'contact_states.c',
  'design.c',
  'digest.c',
  'figure.c',
  'flatten.c',
  'frame.c',
  'labels.c',
  'legend.c',
  'links.c',
  'map.c',
  'marks.c',
  'markup.c',
  'report.c',
  'resonances.c',
  'scale.c',
  'style.c',
  'svg.c',
  'tiles.c',
  'units.c',
)

# Reports carry Chart.js inside them, so the library does too.
chart_js = []
if import('fs').is_file(get_option('chartjs'))
  chart_js = files(get_option('chartjs'))
else
  warning('no Chart.js at', get_option('chartjs'), '- nnm will not write HTML reports')
endif

embed = find_program('embed.sh')
foreach name, texts : {
  'PAGE_HTML': files('page/report.html'),
  'PAGE_SCRIPT': files('page/charts.js', 'page/motion.js', 'page/shape.js', 'page/zoom.js',
    'page/results.js', 'page/marks.js', 'page/legend.js', 'page/curves.js'),
  'CHART_JS': chart_js,
}
  library_sources += custom_target(output: name.to_lower() + '.c',
    command: [embed, name, texts],
    capture: true)
endforeach
