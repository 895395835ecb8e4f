/** A project with all that the first release stored, in the form in which it stored it. */
export const PROJECT = `
  //- .include-map.json
  { "rules": [{ "from": "src", "forbid": ["ui/**"], "except": "ui/api.h", "reason": "headless" }] }
  //- .vscode/settings.json
  {
    "includeMap.compileCommands": "builds/second",
    "includeMap.pathMappings": { "/container": "." },
    "includeMap.includePaths": ["extra"],
    "includeMap.exclude": ["hidden/**"],
    "includeMap.diagnostics.cycle": "information",
    "includeMap.diagnostics.duplicate": "off"
  }
  //- .vscode/c_cpp_properties.json
  { "configurations": [{ "name": "One", "defines": ["ONE"] }, { "name": "Two", "defines": ["TWO"] }] }
  //- compile_commands.json
  [{ "directory": ".", "file": "src/m.c", "command": "gcc -Iinc -c src/m.c" }]
  //- builds/second/compile_commands.json
  [{ "directory": "/container", "file": "src/m.c", "command": "gcc -Iinc -DTWO -include inc/first.h -c src/m.c" }]
  //- src/m.c
  #include "a.h"
  #include "a.h"
  #ifdef TWO
  #include "../ui/window.h"
  #endif
  #include "../ui/api.h"
  //- src/n.c
  #include <more.h>
  #include_next "b.h"
  //- inc/a.h
  #pragma once
  #include "b.h"
  //- inc/b.h
  #pragma once
  #include "a.h"
  //- inc/dead.h
  #include "b.h"
  //- inc/first.h ui/window.h ui/api.h extra/more.h hidden/x.h`;

/** The same with what the second release added: `ignore`, the choice of builds, and unneeded includes. */
export const SECOND_PROJECT = `${PROJECT}
  //- .include-map.json
  {
    "rules": [{ "from": "src", "forbid": ["ui/**"], "except": "ui/api.h", "reason": "headless" }],
    "ignore": [{ "paths": "inc/**", "codes": ["cycle"], "reason": "old" }, { "paths": ["vendor"] }]
  }
  //- .vscode/settings.json
  {
    "includeMap.configurations": ["builds/second/compile_commands.json"],
    "includeMap.pathMappings": { "/container": "." },
    "includeMap.exclude": ["hidden/**"],
    "includeMap.diagnostics.guardCollision": "error",
    "includeMap.diagnostics.unneeded": "off"
  }
  //- vendor/v.c
  #include "../inc/a.h"
  #include "../inc/a.h"
  //- lib/count.h
  #pragma once
  int count(void);
  //- lib/spare.h
  #pragma once
  int spare(void);
  //- lib/top.h
  #pragma once
  #include "count.h"
  int top(void);
  //- lib/use.c
  #include "spare.h"
  #include "top.h"
  int use(void) { return top() + count(); }
  //- tools/dead.txt
  dead.h
  //- make.log
  gcc -Iinc -c src/m.c
`;
