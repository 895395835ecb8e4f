import { extensionOf } from './file-kinds';

const NAMES =
  /^(?:(?:gnu)?makefile|kbuild|kconfig|sconstruct|sconscript|wscript|jamfile|defconfig)(?:\..*)?$|^(?:cmakelists\.txt|cmake(?:user)?presets\.json|meson\.build|meson[._]options(?:\.txt)?|configure(?:\.ac|\.in)?|build(?:\.bazel|\.gn|\.zig)?|platformio\.ini|library\.(?:json|properties)|xmake\.lua|premake\d\.lua|sdkconfig.*|prj\.conf|config\.(?:in|src)|\.config|\.c?project|compile_commands\.json|compile_flags\.txt)$|_defconfig$/;

const EXTENSIONS = new Set(
  `mk mak make am m4 cmake ninja bzl gn gni gyp gypi pro pri rsp vcxproj vcproj props uvprojx uvproj ewp emproject
   cproj pbxproj xcconfig ld lds icf sct`.split(/\s+/),
);

/** Whether a file of that name says what is compiled, or with which flags. */
export function isBuildFile(name: string): boolean {
  const folded = name.toLowerCase();
  return EXTENSIONS.has(extensionOf(folded)) || NAMES.test(folded);
}
