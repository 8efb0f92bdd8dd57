campaign_dep = declare_dependency(
  link_with: static_library('campaign', 'marching.c', 'structures.c', 'trial.c',
    dependencies: support_dep),
  dependencies: support_dep)
executable('campaign', 'full.c', dependencies: campaign_dep)

test('campaign-short', executable('campaign-short', 'short.c', dependencies: [campaign_dep, cmocka]),
  env: test_environment, timeout: 1800)
