# For "promtool test rules": each alert fires on its symptom, and none fires on a sound ledger.
rule_files: [../../../docs/alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="prorata"}', values: 0x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 10m,
         exp_samples: [{labels: '{alertname="ProrataDown"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_ledger_readable{job="prorata"}', values: 0x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 10m,
         exp_samples: [{labels: '{alertname="ProrataLedgerUnreadable"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_commit_failures_total{job="prorata"}', values: 0+1x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 15m,
         exp_samples: [{labels: '{alertname="ProrataCommitsFailing"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_reconciliation_ok{job="prorata"}', values: 1 0x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 10m,
         exp_samples: [{labels: '{alertname="ProrataReconciliationFailed"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_reconciliation_age_seconds{job="prorata"}', values: 93500+60x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 10m,
         exp_samples: [{labels: '{alertname="ProrataReconciliationLate"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_snapshot_ok{job="prorata"}', values: 0x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 15m,
         exp_samples: [{labels: '{alertname="ProrataSnapshotFailed"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_snapshot_age_seconds{job="prorata"}', values: 7200+60x20}
      - {series: 'prorata_snapshot_interval_seconds{job="prorata"}', values: 3600x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 15m,
         exp_samples: [{labels: '{alertname="ProrataSnapshotLate"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_snapshots_thinning{job="prorata"}', values: 1x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 10m,
         exp_samples: [{labels: '{alertname="ProrataSnapshotsThinned"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_disk_free_bytes{job="prorata"}', values: 500000000x30}
      - {series: 'prorata_database_bytes{job="prorata"}', values: 300000000x30}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 20m,
         exp_samples: [{labels: '{alertname="ProrataDiskLow"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_wal_bytes{job="prorata"}', values: 300000000x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 15m,
         exp_samples: [{labels: '{alertname="ProrataWalLarge"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_write_queue_rejections_total{job="prorata"}', values: 0+1x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 10m,
         exp_samples: [{labels: '{alertname="ProrataQueueOverflowing"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_busy_retries_total{job="prorata"}', values: 0+1x30}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 25m,
         exp_samples: [{labels: '{alertname="ProrataLockContended"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_operation_overruns_total{job="prorata"}', values: 0+10x30}
      - {series: 'prorata_operation_seconds_count{job="prorata"}', values: 0+100x30}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 25m,
         exp_samples: [{labels: '{alertname="ProrataOverBudget"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_settlement_lag_seconds{job="prorata"}', values: 1000x50}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 40m,
         exp_samples: [{labels: '{alertname="ProrataSettlementLate"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_parked_workflows{job="prorata"}', values: 0x20}
      - {series: 'prorata_parked_work_items{job="prorata"}', values: 1x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 10m,
         exp_samples: [{labels: '{alertname="ProrataWorkParked"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_payouts_in_review{job="prorata"}', values: 2x20}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 10m,
         exp_samples: [{labels: '{alertname="ProrataPayoutsInReview"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_payouts_paused{job="prorata"}', values: 1x80}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 70m,
         exp_samples: [{labels: '{alertname="ProrataPayoutsPaused"}', value: 1}]}
  - interval: 1m
    input_series:
      - {series: 'prorata_commit_size_sum{job="prorata"}', values: 0+3060x80}
      - {series: 'prorata_database_bytes{job="prorata"}', values: 1000000x80}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 70m,
         exp_samples: [{labels: '{alertname="ProrataOutgrowingSqlite"}', value: 1}]}
  # Just inside every limit, with scheduled snapshots off; and a busy server on PostgreSQL.
  - interval: 1m
    input_series:
      - {series: 'up{job="prorata"}', values: 1x80}
      - {series: 'prorata_ledger_readable{job="prorata"}', values: 1x80}
      - {series: 'prorata_commit_failures_total{job="prorata"}', values: 3x80}
      - {series: 'prorata_reconciliation_ok{job="prorata"}', values: 1x80}
      - {series: 'prorata_reconciliation_age_seconds{job="prorata"}', values: 82000+60x80}
      - {series: 'prorata_snapshot_ok{job="prorata"}', values: 1x80}
      - {series: 'prorata_snapshot_age_seconds{job="prorata"}', values: 90000x80}
      - {series: 'prorata_snapshot_interval_seconds{job="prorata"}', values: 0x80}
      - {series: 'prorata_snapshots_thinning{job="prorata"}', values: 0x80}
      - {series: 'prorata_disk_free_bytes{job="prorata"}', values: 600000000x80}
      - {series: 'prorata_database_bytes{job="prorata"}', values: 300000000x80}
      - {series: 'prorata_wal_bytes{job="prorata"}', values: 67000000x80}
      - {series: 'prorata_write_queue_rejections_total{job="prorata"}', values: 3x80}
      - {series: 'prorata_busy_retries_total{job="prorata"}', values: 3x80}
      - {series: 'prorata_operation_overruns_total{job="prorata"}', values: 0+4x80}
      - {series: 'prorata_operation_seconds_count{job="prorata"}', values: 0+100x80}
      - {series: 'prorata_settlement_lag_seconds{job="prorata"}', values: 60x80}
      - {series: 'prorata_parked_workflows{job="prorata"}', values: 0x80}
      - {series: 'prorata_parked_work_items{job="prorata"}', values: 0x80}
      - {series: 'prorata_payouts_in_review{job="prorata"}', values: 0x80}
      - {series: 'prorata_payouts_paused{job="prorata"}', values: 0x80}
      - {series: 'prorata_commit_size_sum{job="prorata"}', values: 0+2940x80}
      - {series: 'prorata_commit_size_sum{job="on-postgres"}', values: 0+60000x80}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 70m, exp_samples: []}
