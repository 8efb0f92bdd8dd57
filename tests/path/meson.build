test_sources += [
  'path/branches.c',
  'path/callbacks.c',
  'path/campaign.c',
  'path/closed_forms.c',
  'path/forced.c',
  'path/properties.c',
  'path/reopen.c',
  'path/response.c',
  'path/stiff.c',
  'path/sweeps.c',
  'path/time_domain.c',
]
