"""lit's shell tests, made to work in a checkout whose path has spaces in it."""
import os
import shlex

import lit.formats
import lit.TestRunner


class QuotingShTest(lit.formats.ShTest):
    def execute(self, test, lit_config):
        source = test.getSourcePath()
        paths = {
            "%s": source,
            "%S": os.path.dirname(source),
            "%t": lit.TestRunner.getTempPaths(test)[1] + ".tmp",
        }
        quoted = [(name + r"\b", shlex.quote(path)) for name, path in paths.items()]
        # Keeps bash's trace of each command out of what `{ ...; } 2>&1` captures.
        preamble = ["exec {BASH_XTRACEFD}>&2"]
        return lit.TestRunner.executeShTest(test, lit_config, True, quoted, preamble)
