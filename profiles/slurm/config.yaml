# platebook build -- --profile slurm
# It needs the slurm extra, and an output folder and environment that the nodes can see.
executor: slurm
jobs: 50
latency-wait: 60

# A batch is solved and rendered in one Slurm job, and four batches share each job.
groups:
  solve: batch
  pages: batch
  workbooks: batch
group-components:
  batch: 4

# Memory is in MB, and time in minutes.
default-resources:
  mem_mb: 1000
  runtime: 10
  # slurm_account: my-account
  # slurm_partition: my-partition
set-resources:
  ahead: {mem_mb: 2000, runtime: 30}
  solve: {mem_mb: 2000, runtime: 30}
  pages: {mem_mb: 600, runtime: 5}
  workbooks: {mem_mb: 1000, runtime: 10}
  front: {mem_mb: 1000, runtime: 5}
  lookup: {mem_mb: 1000, runtime: 10}
  release: {mem_mb: 2000, runtime: 60}
