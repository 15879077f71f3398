# Read by lit, which defines `config` and `lit_config`. README.md explains the substitutions.
import importlib
import os
import platform
import shlex
import shutil
import sys

here = os.path.dirname(os.path.abspath(__file__))
sys.path.append(os.path.join(here, "harness"))
if "build" not in lit_config.params:
    lit_config.fatal("run the tests with the `lit` script in the build folder")
build = lit_config.params["build"]
tools = os.path.join(build, "bin")

config.name = "stacc"
config.test_format = importlib.import_module("quoting_format").QuotingShTest()
config.suffixes = {".test", ".stacc", ".stacklang", ".zorth", ".fun", ".slang"}
config.excludes = {"Inputs", "bench", "harness"}
config.test_source_root = here
config.test_exec_root = os.path.join(build, "test")
if lit_config.maxIndividualTestTimeIsSupported[0] and not lit_config.maxIndividualTestTime:
    lit_config.maxIndividualTestTime = 300

config.environment["PATH"] = os.pathsep.join(
    [tools, lit_config.params["llvm_tools"], config.environment["PATH"]]
)
config.environment.update(STACC_CHECK_LEAKS="1", STACC_VERIFY_IR="1", PYTHONDONTWRITEBYTECODE="1")

# A test that turns the cache back on meets neither the user's, nor one that an earlier run left.
cache = os.path.join(config.test_exec_root, "cache")
shutil.rmtree(cache, ignore_errors=True)
config.environment.update(XDG_CACHE_HOME=cache, STACC_NO_CACHE="1")

if lit_config.params["sanitize"]:
    config.available_features.add("sanitize")
    # A status of its own keeps a report from passing for a program's error.
    config.environment["ASAN_OPTIONS"] = "exitcode=98:allocator_may_return_null=1"
    config.environment["UBSAN_OPTIONS"] = "exitcode=98:print_stacktrace=1"
    config.environment["TSAN_OPTIONS"] = "exitcode=98:halt_on_error=1"
config.available_features.update(filter(shutil.which, ["gdb", "vim", "man", "dpkg-shlibdeps"]))
config.available_features.add(platform.machine())

all_modes = os.path.join(here, "harness", "all-modes")
commands = {
    "%run": [all_modes, "0"],
    "%fails": [all_modes, "1"],
    "%exits": [all_modes],
    "%stacc": [os.path.join(tools, "stacc")],
    "%staccc": [os.path.join(tools, "staccc")],
    "%python": [sys.executable],
    "%cmake": [lit_config.params["cmake"]],
    "%bin": [tools],
    "%build": [build],
    "%root": [os.path.dirname(here)],
}
config.substitutions += [(name + r"\b", shlex.join(words)) for name, words in commands.items()]
