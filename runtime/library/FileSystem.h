// Folders, and files as entries in them.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
/// In no order, and without `.` and `..`.
List *stacc_list_folder(Str path);
/// "file", "folder", "link", "other", or "" if there is nothing.
Str stacc_file_kind(Str path, int64_t followsLinks);
int64_t stacc_file_size(Str path);
double stacc_file_time(Str path);
Str stacc_real_path(Str path);

/// Only the last part of the path. A folder that is there already is no error.
void stacc_make_folder(Str path);
/// Replaces the `XXXXXX` that ends the path, so that the folder is new and ours alone.
Str stacc_make_unique_folder(Str path);
void stacc_delete(Str path);
void stacc_rename(Str from, Str to);
void stacc_copy_file(Str from, Str to);
}

} // namespace stacc::rt
