test_sources += ['io/encodings.c', 'io/exports.c', 'io/formats.c', 'io/mistakes.c', 'io/model_file.c']
test_sources += ['io/named_strains.c', 'io/saved.c']
test_sources += ['io/interfaces.c', 'io/mesh.c', 'io/pairs.c']
test_sources += ['io/binary.c', 'io/dmig.c', 'io/text_formats.c']
