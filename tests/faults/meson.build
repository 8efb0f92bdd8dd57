test_sources += ['faults/allocations.c', 'faults/bad_input.c', 'faults/limits.c',
                 'faults/locale.c', 'faults/long_runs.c', 'faults/threads.c', 'faults/writing.c']
