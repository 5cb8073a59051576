#!/usr/bin/env bash
# Has a real Kubernetes control plane judge what `bench --on kubernetes` writes, and actionlint judge docs/workflows.
# The control plane listens on loopback and is thrown away. It has no node, so no container runs: the script reports each
# pod's end as a kubelet would, and checks what the Job controller makes of it.
#
# Usage: scripts/check-clusters.sh [CLONEBENCH COMMAND...]
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/setup.sh
source "$root/scripts/setup.sh"

clonebench=("${@:-$root/clonebench}")
work=$(mktemp -d)
servers=()
# So that kubectl cannot find the user's own cluster.
export KUBECONFIG=$work/kubeconfig KUBECACHEDIR=$work/cache

stop_servers() {
  # They hold nothing worth saving, and the API server would take a minute to end politely.
  ((${#servers[@]} == 0)) || { kill -KILL "${servers[@]}"; wait; } 2>/dev/null || true
  rm -rf "$work"
}
trap stop_servers EXIT

has_programs() {
  local name
  for name in etcd kube-apiserver kube-controller-manager kubectl actionlint; do
    has "$name" || return 1
  done
}

find_programs() {
  local folder=$root/.tools/clusters packages=(etcd kubernetes-server kubernetes-client actionlint)
  PATH=$PATH:$folder/bin
  has openssl || install_packages openssl
  has shellcheck || install_packages shellcheck
  has node || install_node
  has_programs && return
  has micromamba || fail "Install micromamba, or put the programs of these conda-forge packages on PATH: ${packages[*]}"
  say "Installing ${packages[*]} in .tools"
  micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "${packages[@]}" >&2
}

passed() { printf 'ok    %s\n' "$1"; }
failed() { printf 'FAIL  %s\n%s\n' "$1" "$2"; exit 1; }

# accepted WHAT COMMAND...
accepted() {
  local output
  output=$("${@:2}" 2>&1) || failed "$1" "$output"
  passed "$1"
}

# refused WHAT REASON COMMAND...
refused() {
  local output
  if output=$("${@:3}" 2>&1) || [[ $output != *"$2"* ]]; then
    failed "$1" "$output"
  fi
  passed "$1"
}

# eventually WHAT EXPECTED COMMAND...: waits until the command prints that. Controllers pause before they replace a pod.
eventually() {
  local output deadline=$((SECONDS + 120))
  until output=$("${@:3}" 2>&1) && [[ $output == "$2" ]]; do
    ((SECONDS < deadline)) || failed "$1" "Expected \"$2\", but got: $output"$'\n'"$(tail -n 5 "$work"/*.log)"
    sleep 2
  done
  passed "$1"
}

start_server() {
  "$@" >"$work/$1.log" 2>&1 &
  servers+=($!)
}

three_free_ports() {
  node -e 'const listen = () => new Promise((done) => { const s = net.createServer().listen(0, "127.0.0.1", () => done(s)); });
    Promise.all([listen(), listen(), listen()]).then((all) => {
      console.log(all.map((server) => server.address().port).join(" "));
      process.exit();
    });'
}

start_control_plane() {
  local store peer api token
  read -r store peer api < <(three_free_ports)
  token=$(openssl rand -hex 16)
  echo "$token,admin,admin,system:masters" >"$work/tokens.csv"
  openssl genrsa -out "$work/signing.key" 2048 2>/dev/null

  start_server etcd --data-dir "$work/etcd" --unsafe-no-fsync \
    --listen-client-urls "http://127.0.0.1:$store" --advertise-client-urls "http://127.0.0.1:$store" \
    --listen-peer-urls "http://127.0.0.1:$peer" --initial-advertise-peer-urls "http://127.0.0.1:$peer" \
    --initial-cluster "default=http://127.0.0.1:$peer"
  start_server kube-apiserver --etcd-servers "http://127.0.0.1:$store" --cert-dir "$work/certificates" \
    --bind-address 127.0.0.1 --advertise-address 127.0.0.1 --secure-port "$api" --endpoint-reconciler-type none \
    --token-auth-file "$work/tokens.csv" --authorization-mode RBAC --service-cluster-ip-range 10.0.0.0/24 \
    --service-account-issuer https://127.0.0.1 --service-account-key-file "$work/signing.key" \
    --service-account-signing-key-file "$work/signing.key"
  {
    kubectl config set-cluster check --server "https://127.0.0.1:$api" --certificate-authority "$work/certificates/apiserver.crt"
    kubectl config set-credentials admin --token "$token"
    kubectl config set-context check --cluster check --user admin
    kubectl config use-context check
  } >/dev/null
  eventually "$(kube-apiserver --version) is ready" ok kubectl get --raw /readyz
  start_server kube-controller-manager --kubeconfig "$KUBECONFIG" --secure-port 0 --leader-elect=false \
    --controllers job,serviceaccount,garbagecollector,pvc-protection
}

# Makes and enters a namespace that enforces the Pod Security Standard of the same name.
enter_namespace() {
  {
    kubectl create namespace "$1"
    kubectl label namespace "$1" pod-security.kubernetes.io/{enforce,warn}="$1"
    kubectl config set-context --current --namespace "$1"
    kubectl wait --for create serviceaccount/default --timeout 2m
  } >/dev/null
}

# write_job NAME FLAG...
write_job() {
  "${clonebench[@]}" bench --on kubernetes --agent claude codex --trials 2 --recordings "$root/recordings/chat" --budget 6h \
    -o "$work/$1" "${@:2}" >"$work/$1.steps" 2>"$work/$1.notes" || failed "bench writes a Job" "$(cat "$work/$1.notes")"
}

# Runs the `kubectl apply` lines that bench printed. An unknown field or a warning is an error.
apply_as_printed() {
  sed -n 's/^kubectl apply .*/& --validate=strict --warnings-as-errors/p' "$work/$1.steps" | bash -e
}

# Prints INDEX:FAILURES for each pod of the Job that waits for a node.
waiting_pods() {
  local annotation='.metadata.annotations.batch\.kubernetes\.io'
  kubectl get pods --selector batch.kubernetes.io/job-name --field-selector status.phase=Pending \
    --output "jsonpath={range .items[*]}{$annotation/job-completion-index}:{$annotation/job-index-failure-count}{\"\n\"}{end}" |
    sort | paste -sd ' '
}

# end_pod INDEX EXIT_CODE [CONDITION]
end_pod() {
  local pod phase=Failed state conditions=${3:+"{\"type\":\"$3\",\"status\":\"True\"}"}
  (($2)) || phase=Succeeded
  state="{\"name\":\"trial\",\"state\":{\"terminated\":{\"exitCode\":$2}}}"
  pod=$(kubectl get pods --selector "batch.kubernetes.io/job-completion-index=$1" --field-selector status.phase=Pending -o name)
  kubectl patch "$pod" --subresource status --type merge \
    --patch "{\"status\":{\"phase\":\"$phase\",\"conditions\":[$conditions],\"containerStatuses\":[$state]}}" >/dev/null
}

check_workflows() {
  accepted "actionlint $(actionlint -version | head -n 1) passes the workflows" actionlint "$root"/docs/workflows/*.yml
  sed 's/inputs\.url/inputs.ulr/' "$root/docs/workflows/visual-test.yml" >"$work/spoilt.yml"
  refused "It fails a misspelt input" '"ulr" is not defined' actionlint "$work/spoilt.yml"
}

check_default_job() {
  local folder=$work/default/kubernetes
  sed 's/"readOnly"/"readonly"/' "$folder/job.json" >"$work/spoilt.json"
  refused "A misspelt field is refused" "unknown field" kubectl apply --validate=strict --dry-run=server -f "$work/spoilt.json"
  accepted "The default manifests meet the restricted standard" apply_as_printed default
  eventually "Each trial gets a pod" "0:0 1:0 2:0 3:0" waiting_pods

  end_pod 0 2
  end_pod 1 130 DisruptionTarget
  end_pod 2 137
  end_pod 3 0
  eventually "An eviction is retried for free, a crash is counted, and a set-up error is not retried" "1:0 2:1" waiting_pods
  end_pod 1 0
  end_pod 2 0
  eventually "The Job ends with only that trial failed" "1-3 0 FailedIndexes" kubectl get -f "$folder/job.json" \
    --output 'jsonpath={.status.completedIndexes} {.status.failedIndexes} {.status.conditions[?(@.type=="Failed")].reason}'

  kubectl replace --force -f "$folder/job.json" >/dev/null
  eventually "Replacing the Job starts its pods again" "0:0 1:0 2:0 3:0" waiting_pods
  kubectl delete -f "$folder" >/dev/null
  eventually "Deleting the folder's objects leaves nothing" "" kubectl get jobs,pods,pvc,networkpolicies --output name
}

find_programs
check_workflows
write_job default
write_job bwrap --sandbox bwrap --parallel 2
start_control_plane

enter_namespace restricted
check_default_job
refused "A Job with bubblewrap does not meet the restricted standard" "would violate PodSecurity" \
  kubectl apply --dry-run=server --warnings-as-errors -f "$work/bwrap/kubernetes/job.json"

enter_namespace privileged
accepted "It is accepted where pods may be unconfined" apply_as_printed bwrap
eventually "It runs as many trials at once as --parallel says" "0:0 1:0" waiting_pods
