#!/usr/bin/env bash
# Runs a command beside throwaway servers on free loopback ports, and stops them however it ends:
#   .ci/servers.sh COMMAND...
# The command finds them in REDIS_URL, NATS_URL, DATABASE_URL, RABBITMQ_URL, MQTT_URL and KAFKA_URL.
# With --install instead, it installs the Debian packages that are missing.
set -euo pipefail

# Debian keeps these off a normal user's PATH. Its /usr/sbin/rabbitmq-server can run only the system's own node.
for programs in /usr/sbin /usr/lib/postgresql/*/bin; do PATH=$PATH:$programs; done
rabbitmq_server=/usr/lib/rabbitmq/bin/rabbitmq-server

missing=()
for package in redis-server nats-server mosquitto kcat; do
  command -v "$package" >/dev/null || missing+=("$package")
done
command -v initdb >/dev/null || missing+=(postgresql)
[[ -x $rabbitmq_server ]] || missing+=(rabbitmq-server)

if [[ ${1:-} == --install ]]; then
  ((${#missing[@]})) || exit 0
  sudo=()
  ((EUID == 0)) || sudo=(sudo)
  # Debian would start each server as it installs it, RabbitMQ on every interface.
  policy=/usr/sbin/policy-rc.d
  if [[ ! -e $policy ]]; then
    trap '"${sudo[@]}" rm -f "$policy"' EXIT
    printf '#!/bin/sh\nexit 101\n' | "${sudo[@]}" tee "$policy" >/dev/null
    "${sudo[@]}" chmod +x "$policy"
  fi
  new_units=()
  command -v epmd >/dev/null || new_units=(epmd.socket epmd.service)
  "${sudo[@]}" apt-get update
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
  # Nor are they to start with the machine, or the port mapper that RabbitMQ brings, which listens on every interface.
  for unit in "${missing[@]}" "${new_units[@]}"; do "${sudo[@]}" systemctl disable "$unit" 2>/dev/null || true; done
  exit 0
fi

if ((${#missing[@]})); then
  echo "Not installed: ${missing[*]}. On Debian, run: $0 --install" >&2
  exit 1
fi

folder=$(mktemp -d)
declare -A pids=()

stop() {
  # PostgreSQL would answer TERM by waiting for its clients.
  for name in "${!pids[@]}"; do
    kill "-$([[ $name == postgres ]] && echo INT || echo TERM)" "${pids[$name]}" 2>/dev/null || true
  done
  wait
  rm -rf "$folder"
}
trap stop EXIT
trap 'exit 130' INT TERM HUP

# start NAME COMMAND...
start() {
  "${@:2}" >"$folder/$1.log" 2>&1 &
  pids[$1]=$!
}

# wait_for NAME TEXT: the limit is generous, because RabbitMQ takes minutes on a busy machine.
wait_for() {
  local deadline=$((SECONDS + 600))
  until grep -qs "$2" "$folder/$1.log"; do
    if ((SECONDS > deadline)) || ! kill -0 "${pids[$1]}" 2>/dev/null; then
      echo "$1 did not start:" >&2
      cat "$folder/$1.log" >&2
      exit 1
    fi
    sleep 0.2
  done
}

# They lie below the range from which the kernel picks the ports of outgoing connections, so none is taken meanwhile.
read -r redis_port nats_port postgres_port mqtt_port amqp_port epmd_port erlang_port < <(node -e '
  const isFree = (port) => new Promise((done) => {
    const server = net.createServer().on("error", () => done(false));
    server.listen(port, "127.0.0.1", () => server.close(() => done(true)));
  });
  (async () => {
    const ports = [];
    for (let port = crypto.randomInt(20000, 30000); ports.length < 7; port++) if (await isFree(port)) ports.push(port);
    console.log(ports.join(" "));
  })();')

# Erlang would start a port mapper of its own, on every interface, and leave it running.
start epmd epmd -d -address 127.0.0.1 -port "$epmd_port"
wait_for epmd 'epmd running'
mkdir "$folder/rabbitmq"
echo "listeners.tcp.1 = 127.0.0.1:$amqp_port" >"$folder/rabbitmq/rabbitmq.conf"
start rabbitmq env HOME="$folder/rabbitmq" \
  ERL_EPMD_ADDRESS=127.0.0.1 ERL_EPMD_PORT="$epmd_port" ERL_CRASH_DUMP_SECONDS=0 \
  ERL_FLAGS='-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +S 2 +sbwt none +sbwtdcpu none +sbwtdio none' \
  RABBITMQ_NODENAME=ci@localhost RABBITMQ_DIST_PORT="$erlang_port" RABBITMQ_LOGS=- \
  RABBITMQ_CONF_ENV_FILE="$folder/rabbitmq/none" RABBITMQ_ADVANCED_CONFIG_FILE="$folder/rabbitmq/none.config" \
  RABBITMQ_CONFIG_FILE="$folder/rabbitmq/rabbitmq.conf" RABBITMQ_ENABLED_PLUGINS_FILE="$folder/rabbitmq/plugins" \
  RABBITMQ_MNESIA_BASE="$folder/rabbitmq/data" RABBITMQ_LOG_BASE="$folder/rabbitmq/log" \
  "$rabbitmq_server"

start redis redis-server --bind 127.0.0.1 --port "$redis_port" --dir "$folder" --save ''
start nats nats-server --addr 127.0.0.1 --port "$nats_port"

# By default Mosquitto drops what a slow subscriber has beyond 1,000 waiting messages.
printf 'listener %s 127.0.0.1\nallow_anonymous true\nmax_queued_messages 0\n' "$mqtt_port" >"$folder/mosquitto.conf"
start mosquitto mosquitto -c "$folder/mosquitto.conf"

# librdkafka's mock cluster picks its own loopback port, in place of -b, and lives as long as this idle consumer.
start kafka kcat -C -b 127.0.0.1 -t idle -X test.mock.num.brokers=1

# PostgreSQL refuses to run as root. env and setpriv replace themselves, so the pid is the server's own.
mkdir "$folder/postgres"
as_owner=(env --chdir "$folder/postgres" LC_ALL=C)
if ((EUID == 0)); then
  chmod o+x "$folder"
  chown nobody "$folder/postgres"
  as_owner+=(setpriv --reuid nobody --regid nogroup --clear-groups)
fi
"${as_owner[@]}" initdb --pgdata data --username ci --auth trust --encoding UTF8 --no-sync >/dev/null
start postgres "${as_owner[@]}" postgres -D data -h 127.0.0.1 -p "$postgres_port" -k '' -F

wait_for redis 'Ready to accept connections'
wait_for nats 'Server is ready'
wait_for mosquitto 'running'
wait_for kafka 'replaced with 127'
wait_for postgres 'ready to accept connections'
wait_for rabbitmq 'Server startup complete'

REDIS_URL=redis://127.0.0.1:$redis_port \
  NATS_URL=nats://127.0.0.1:$nats_port \
  DATABASE_URL=postgres://ci@127.0.0.1:$postgres_port/postgres \
  RABBITMQ_URL=amqp://127.0.0.1:$amqp_port \
  MQTT_URL=mqtt://127.0.0.1:$mqtt_port \
  KAFKA_URL=kafka://$(grep -om1 'replaced with [0-9.:]*' "$folder/kafka.log" | cut -d' ' -f3) \
  "$@"
