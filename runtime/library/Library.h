// Every function behind the modules in runtime/std. Each source file here becomes part of an
// executable only if the program reaches it, and so do PCRE2 and utf8proc.
#pragma once

#include "runtime/library/Characters.h"
#include "runtime/library/Csv.h"
#include "runtime/library/FileSystem.h"
#include "runtime/library/FloatFunctions.h"
#include "runtime/library/Json.h"
#include "runtime/library/Lines.h"
#include "runtime/library/Programs.h"
#include "runtime/library/Regex.h"
#include "runtime/library/Tests.h"
#include "runtime/library/Time.h"
