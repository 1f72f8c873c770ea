"""Build a handbook: solve -> pages and workbooks -> release. docs/workflow.md explains it."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(workflow.basedir) / "pipeline"))

from platebook.errors import reported
from platebook.workflow import session

with reported():
    targets = session.snakefile_targets(
        workflow.config_settings.configfiles, workflow.config_settings.config
    )

WORK = "" if targets.work == Path() else f"{targets.work.as_posix()}/"
JOB = "{name}_{digest}"
STEP = (
    "{sys.executable:q} -P -m platebook.workflow.steps"
    " {rule} {targets.config:q} {output:q} {log:q} > {log:q}"
)


onstart:
    with reported():
        session.start(targets)


onsuccess:
    session.finish(targets)


rule all:
    input: targets.release


rule solve:
    output: f"{WORK}solve/{JOB}.pickle"
    log: f"{WORK}logs/solve/{JOB}.log"
    priority: lambda wildcards: 3 if wildcards.name.startswith("design") else 0
    shell: STEP


rule pages:
    input: lambda wildcards: targets.solved[wildcards.name]
    output: f"{WORK}pages/{JOB}.zip"
    log: f"{WORK}logs/pages/{JOB}.log"
    shell: STEP


rule front:
    input: targets.listed
    output: f"{WORK}front/{JOB}.zip"
    log: f"{WORK}logs/front/{JOB}.log"
    shell: STEP


rule workbooks:
    input: lambda wildcards: targets.solved[wildcards.name]
    output: f"{WORK}workbooks/{JOB}.zip"
    log: f"{WORK}logs/workbooks/{JOB}.log"
    priority: 1
    shell: STEP


rule lookup:
    input: lambda wildcards: targets.looked_up[wildcards.name]
    output: f"{WORK}lookup/{JOB}.zip"
    log: f"{WORK}logs/lookup/{JOB}.log"
    priority: 2
    shell: STEP


rule release:
    input: targets.parts
    output: f"{WORK}release/{JOB}.done"
    log: f"{WORK}logs/release/{JOB}.log"
    shell: STEP
