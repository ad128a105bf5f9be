import { schemeCopy } from "../runs/scheme-copies.js";

/**
 * The job script. It holds nothing from the user: its arguments are Node, defcor, the study's folder, the number
 * of loaded files and then the members, of which each task of the array takes one.
 *
 * Slurm sends USR1 to this shell before the time limit, and TERM on cancellation or preemption. Either makes the run
 * save a checkpoint. After USR1 the task puts itself back in the queue, if that checkpoint has got it any further.
 */
export const JOB_SCRIPT: string = `#!/bin/bash
node=$1 defcor=$2 study=$3 loaded=$4
shift $((4 + SLURM_ARRAY_TASK_ID))
run=$study/$1
exec >>"$run/slurm.log" 2>&1

load=()
for ((i = 1; i <= loaded; i++)); do load+=(--load "$run/${schemeCopy("$i")}"); done

step() { sed -n '2{s/^{"index":\\([0-9]*\\).*/\\1/p;q}' "$run/checkpoint.bin" 2>/dev/null; }
before=$(step)
"$node" "$defcor" run "$run/case.toml" --out "$run" --resume "\${load[@]}" &
child=$!
trap 'out_of_time=1; kill -TERM $child' USR1
trap 'kill -TERM $child' TERM HUP
# A trap ends the wait early.
while wait $child; status=$?; kill -0 $child 2>/dev/null; do :; done

if [[ $out_of_time && $status != 0 && $(step) -gt $((before + 10)) ]]; then
  scontrol requeue "\${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit $status
`;
