project('consumer', 'c', default_options: ['warning_level=2', 'werror=true', 'b_lto=true', 'optimization=2'])

foreach name, hypot : {
  'shared': dependency('hypot', method: 'cmake', modules: ['hypot::hypot']),
  'static': dependency('hypot', method: 'cmake', modules: ['hypot::static']),
  'by_pkg_config': dependency('hypot', method: 'pkg-config'),
}
  executable(name, 'consumer.c', c_args: '-fno-builtin', dependencies: hypot)
  executable(name + '_cabs', '../only_cabs.c', dependencies: [hypot, meson.get_compiler('c').find_library('m')])
endforeach
