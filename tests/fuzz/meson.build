# How many inputs each target gets in a test. Without libFuzzer the test only replays.
fuzz_runs = {'reader': 20000, 'expander': 3000, 'host': 4000, 'lua': 1000, 'evaluator': 1000,
             'environments': 1000, 'command': 1000}
fuzzing = get_option('fuzzers')

# The linker takes no main() from an archive, as each target has one already.
command_dep = declare_dependency(
  link_with: static_library('command', objects: hygiene.extract_all_objects(recursive: false)),
  include_directories: '../../src/cli',
)
fuzz_needs = {'lua': embedded_lua, 'evaluator': interpreter_dep, 'command': command_dep}

fuzzers = []
foreach target, runs : fuzz_runs
  fuzzer = executable('fuzz-' + target, target + '.c', fuzzing ? [] : 'replay.c',
    dependencies: [fuzz_needs.get(target, []), static_dep],
    link_args: fuzzing ? '-fsanitize=fuzzer' : [],
  )
  fuzzers += is_disabler(fuzzer) ? [] : fuzzer
  test('fuzz-' + target, python,
    args: [files('fuzz.py'), fuzzer, fuzzing ? ['-seed=1', f'-runs=@runs@'] : []],
    suite: 'fuzz',
    timeout: 300,
  )
endforeach
alias_target('fuzzers', fuzzers)
