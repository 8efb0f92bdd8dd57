python = import('python').find_installation()
package_folder = python.get_install_dir(pure: false) / 'nnm'

shared_module('nnm', install_dir: package_folder, kwargs: shared_settings)

# The package takes its prototypes from the header.
python.install_sources(public_header,
  'nnm/__init__.py',
  'nnm/_elements.py',
  'nnm/_keys.py',
  'nnm/_library.py',
  'nnm/_loads.py',
  'nnm/_model.py',
  'nnm/_result.py',
  'nnm/_running.py',
  'nnm/_springs.py',
  'nnm/_structure.py',
  'nnm/_study.py',
  'nnm/py.typed',
  pure: false,
  subdir: 'nnm')
