# Put FABLEDGER_SECRET_KEY and POSTGRES_PASSWORD in a file named .env, then: docker compose up --build
# The first passwords are in: docker compose logs prepare

x-fabledger: &fabledger
  build: .
  # Any other setting of docs/running.md and docs/security.md goes there too.
  env_file: .env
  environment:
    DATABASE_URL: postgres://fabledger:${POSTGRES_PASSWORD:?set it in .env, to letters and digits}@postgres/fabledger
    REDIS_URL: redis://redis:6379/0
    FABLEDGER_SECRET_KEY: ${FABLEDGER_SECRET_KEY:?set it in .env, to a long random text}

services:
  postgres:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: fabledger
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: while it makes its data folder, the image runs a server that answers only on a socket.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=fabledger"]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 20

  prepare:
    <<: *fabledger
    command: fabledger prepare ${FABLEDGER_PREPARE_OPTIONS:-}
    depends_on:
      postgres: {condition: service_healthy}

  worker: &worker
    <<: *fabledger
    restart: unless-stopped
    command: celery --app fabledger.celery worker --concurrency=2 --loglevel=WARNING
    depends_on: &ready
      prepare: {condition: service_completed_successfully}
      redis: {condition: service_healthy}
    healthcheck:
      test: ["CMD-SHELL", "celery --app fabledger.celery inspect ping --timeout=10 --destination=celery@$$(uname -n)"]
      interval: 30s
      timeout: 30s
      start_period: 30s

  # Kept for short jobs, so that one facility's large run never holds up another's small one.
  quick-worker:
    <<: *worker
    command: celery --app fabledger.celery worker --concurrency=1 --queues=quick --loglevel=WARNING

  web:
    <<: *fabledger
    restart: unless-stopped
    ports:
      - 127.0.0.1:8000:8000
    depends_on: *ready
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      timeout: 15s
      start_period: 30s

volumes:
  database:
