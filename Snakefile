"""Build a handbook: solve -> pages and workbooks -> release. docs/workflow.md explains it."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(workflow.basedir) / "pipeline"))

from platebook.errors import reported
from platebook.workflow import habits, session

with reported():
    targets = session.snakefile_targets(workflow.config_settings)

ASKED = habits.published_targets(sys.argv[1:], targets)
DOOMED = habits.doomed_files(sys.argv, targets)

WORK = "" if targets.work == Path() else f"{targets.work.as_posix()}/"
JOB = "{name}_{digest}"
PROGRAM = {"program": session.step_program(), "config": targets.config}
STEP = "{params.program} {params.config:q} {output:q} {log:q}"


def afresh():
    return habits.forces_solving(workflow.dag_settings)


onstart:
    with reported():
        session.start(targets, afresh())


onsuccess:
    with reported():
        session.finish(targets, set(ASKED) & set(workflow.dag_settings.targets))


rule all:
    input: DOOMED or targets.release


# A published file is asked for by its path, which is then the name of a rule like `all`.
for path in ASKED:

    rule:
        name: path
        input: targets.release


if DOOMED:

    rule published:
        output: DOOMED


rule ahead:
    output: temp(f"{WORK}ahead/{JOB}.done")
    log: f"{WORK}logs/ahead/{JOB}.log"
    priority: 5
    params: **PROGRAM
    shell: STEP


rule solve:
    input: lambda wildcards: targets.ahead_of(wildcards.name, afresh())
    output: f"{WORK}solve/{JOB}.pickle"
    log: f"{WORK}logs/solve/{JOB}.log"
    priority: lambda wildcards: 4 if wildcards.name.startswith("design") else 3
    params: **PROGRAM
    shell: STEP


rule pages:
    input: lambda wildcards: targets.solved[wildcards.name]
    output: f"{WORK}pages/{JOB}.zip"
    log: f"{WORK}logs/pages/{JOB}.log"
    params: **PROGRAM
    shell: STEP


rule front:
    input: targets.listed
    output: f"{WORK}front/{JOB}.zip"
    log: f"{WORK}logs/front/{JOB}.log"
    params: **PROGRAM
    shell: STEP


rule workbooks:
    input: lambda wildcards: targets.solved[wildcards.name]
    output: f"{WORK}workbooks/{JOB}.zip"
    log: f"{WORK}logs/workbooks/{JOB}.log"
    priority: 1
    params: **PROGRAM
    shell: STEP


rule lookup:
    input: lambda wildcards: targets.looked_up[wildcards.name]
    output: f"{WORK}lookup/{JOB}.zip"
    log: f"{WORK}logs/lookup/{JOB}.log"
    priority: 2
    params: **PROGRAM
    shell: STEP


rule release:
    input: targets.parts
    output: f"{WORK}release/{JOB}.done"
    log: f"{WORK}logs/release/{JOB}.log"
    params: **PROGRAM
    shell: STEP
