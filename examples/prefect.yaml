# Deployments for a Prefect server of your own. From this folder:
#
#   prefect work-pool create skywave --type process
#   prefect deploy --all
#   prefect worker start --pool skywave
#
# The worker needs skywave installed, and must see this folder, which the paths below count from.
name: skywave

deployments:
  # Runs when it is asked to: prefect deployment run skywave-run/on-demand
  - name: on-demand
    entrypoint: skywave.run_flow
    parameters:
      study: circuit.yaml
      warehouse: skywave-warehouse
      report: true
    work_pool:
      name: skywave

  # Predicts the next month, at 03:00 UTC on the first of each month.
  - name: every-month
    entrypoint: skywave.monthly_flow
    parameters:
      study: circuit.yaml
      warehouse: skywave-warehouse
      month: next
    schedules:
      - cron: 0 3 1 * *
        timezone: UTC
        slug: monthly
    concurrency_limit: 1
    work_pool:
      name: skywave
