library_sources += files('result.c', 'stable.c')
library_sources += files('arrays.c')
