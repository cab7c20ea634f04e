# A slow build takes a tenth of the sizes and the rounds.
is_slow = get_option('b_sanitize') != 'none' or get_option('optimization') in ['0', 'g', 'plain']

harness = static_library('harness', 'giants.c', 'meter.c', 'scenario.c',
  c_args: library_arguments,
  include_directories: public_includes,
  dependencies: interpreter_dep,
)

# Page faults would take most of the time, so have glibc keep what is freed, and not fill it.
keep_pages = {
  'MALLOC_MMAP_THRESHOLD_': '30000000',
  'MALLOC_TRIM_THRESHOLD_': '2000000000',
  'MALLOC_PERTURB_': '0',
}

foreach name : ['undisturbed', 'failures', 'threads', 'huge', 'footprint']
  test(name,
    executable(name, name + '.c',
      c_args: '-DSLOWDOWN=@0@'.format(is_slow ? 10 : 1),
      link_with: harness,
      dependencies: [cmocka, interpreter_dep, static_dep, dependency('threads')],
    ),
    env: keep_pages,
    suite: 'robustness',
    timeout: 300,
  )
endforeach

test('names', executable('names', 'names.c', dependencies: [cmocka, internal_dep]),
  suite: 'robustness',
)

pytest_folders += 'robustness'
pytest_needs += executable('rationed', cli_sources, 'rationed.c',
  c_args: ['-Dhy_open=rationed_open', '-Drealloc=rationed_realloc'],
  link_with: harness,
  dependencies: static_dep,
)
pytest_needs += executable('measure', 'measure.c', link_with: harness, dependencies: static_dep)
