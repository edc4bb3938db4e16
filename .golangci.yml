version: "2"

linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - revive
    - unconvert
    - unparam
  settings:
    # Data flows one way: input, streets, a job, check, output. Each rule lists what a part may use.
    depguard:
      rules:
        engine:
          list-mode: lax
          files: ["**/solver/internal/engine/**", "!$test"]
          deny: &internal
            - pkg: example.com/schoolrun/solver/internal/
              desc: see "Layout" in docs/architecture.md
          allow:
            - example.com/schoolrun/solver/internal/engine
        # Its module is compiled from its own folder alone.
        annex:
          list-mode: lax
          files: ["**/solver/internal/annex/*.go", "!$test"]
          deny:
            - pkg: example.com/schoolrun/
              desc: see the package's comment
        streets:
          list-mode: lax
          files: ["**/solver/internal/streets/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/engine
            - example.com/schoolrun/solver/internal/streets
        input:
          list-mode: lax
          files: ["**/solver/internal/input/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/annex
            - example.com/schoolrun/solver/internal/edition
            - example.com/schoolrun/solver/internal/engine
            - example.com/schoolrun/solver/internal/input
            - example.com/schoolrun/solver/internal/streets/locality
            - example.com/schoolrun/solver/internal/streets/mend
        classic:
          list-mode: lax
          files: ["**/solver/internal/classic/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/classic
            - example.com/schoolrun/solver/internal/engine
        simplex:
          list-mode: lax
          files: ["**/solver/internal/classic/simplex/**", "!$test"]
          deny: *internal
        collect:
          list-mode: lax
          files: ["**/solver/internal/collect/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/classic
            - example.com/schoolrun/solver/internal/engine
            - example.com/schoolrun/solver/internal/input
            - example.com/schoolrun/solver/internal/streets
        blocks:
          list-mode: lax
          files: ["**/solver/internal/blocks/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/blocks
            - example.com/schoolrun/solver/internal/classic/silva
            - example.com/schoolrun/solver/internal/engine
            - example.com/schoolrun/solver/internal/input
            - example.com/schoolrun/solver/internal/streets
        instances:
          list-mode: lax
          files: ["**/solver/internal/instances/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/classic
            - example.com/schoolrun/solver/internal/engine
            - example.com/schoolrun/solver/internal/instances
        school:
          list-mode: lax
          files: ["**/solver/internal/school/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/classic
            - example.com/schoolrun/solver/internal/edition
            - example.com/schoolrun/solver/internal/engine
            - example.com/schoolrun/solver/internal/input
            - example.com/schoolrun/solver/internal/school
            - example.com/schoolrun/solver/internal/streets
        fleet:
          list-mode: lax
          files: ["**/solver/internal/fleet/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/annex
            - example.com/schoolrun/solver/internal/engine
            - example.com/schoolrun/solver/internal/input
            - example.com/schoolrun/solver/internal/output/export
            - example.com/schoolrun/solver/internal/output/paper
            - example.com/schoolrun/solver/internal/school/totals
            - example.com/schoolrun/solver/internal/streets/locality
        roster-check:
          list-mode: lax
          files: ["**/solver/internal/check/rosters/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/fleet
        check:
          list-mode: lax
          files: ["**/solver/internal/check/**", "!**/check/rosters/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/edition
            - example.com/schoolrun/solver/internal/streets
        output:
          list-mode: lax
          files: ["**/solver/internal/output/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/annex
            - example.com/schoolrun/solver/internal/engine
            - example.com/schoolrun/solver/internal/input/calendar
            - example.com/schoolrun/solver/internal/input/sheet
            - example.com/schoolrun/solver/internal/output
            - example.com/schoolrun/solver/internal/school/totals
            - example.com/schoolrun/solver/internal/streets/landmark
            - example.com/schoolrun/solver/internal/streets/locality
        # These know nothing of streets or schools.
        writing:
          list-mode: lax
          files: ["**/solver/internal/output/{paper,export,workings}/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/annex
            - example.com/schoolrun/solver/internal/output/export
            - example.com/schoolrun/solver/internal/output/paper
        project:
          list-mode: lax
          files: ["**/solver/internal/project/**", "!$test"]
          deny: *internal
          allow:
            - example.com/schoolrun/solver/internal/annex
            - example.com/schoolrun/solver/internal/edition
            - example.com/schoolrun/solver/internal/input/intake
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
  exclusions:
    presets:
      - std-error-handling
    rules:
      - path: _test\.go
        linters: [unparam]

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
