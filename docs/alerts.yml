# Alert rules for Prometheus. ProrataDown expects the scrape job to be named "prorata".
groups:
  - name: prorata
    rules:
      - alert: ProrataDown
        expr: up{job="prorata"} == 0
        for: 2m
        labels: {severity: page}
        annotations:
          summary: "Prorata cannot be scraped."
      - alert: ProrataLedgerUnreadable
        expr: prorata_ledger_readable == 0
        for: 2m
        labels: {severity: page}
        annotations:
          summary: "The database fails or takes over 2 s to read. The log has the cause."
      - alert: ProrataCommitsFailing
        expr: increase(prorata_commit_failures_total[5m]) > 0
        for: 5m
        labels: {severity: page}
        annotations:
          summary: "Writes are failing. Look for a full disk, a held lock or a lost database."
      - alert: ProrataReconciliationFailed
        expr: prorata_reconciliation_ok == 0
        labels: {severity: page}
        annotations:
          summary: "The books do not reconcile. Pause payouts and read the last reconciliation."
      - alert: ProrataReconciliationLate
        expr: prorata_reconciliation_age_seconds > 26 * 3600
        labels: {severity: ticket}
        annotations:
          summary: "No reconciliation has finished for 26 hours."
      - alert: ProrataSnapshotFailed
        expr: prorata_snapshot_ok == 0
        for: 10m
        labels: {severity: page}
        annotations:
          summary: "Snapshots are failing. The log says whether the disk is full or the database damaged."
      - alert: ProrataSnapshotLate
        expr: prorata_snapshot_age_seconds > 2 * (prorata_snapshot_interval_seconds > 0)
        for: 10m
        labels: {severity: page}
        annotations:
          summary: "The newest snapshot is more than two intervals old."
      - alert: ProrataSnapshotsThinned
        expr: prorata_snapshots_thinning == 1
        labels: {severity: ticket}
        annotations:
          summary: "The volume is too small for 168 snapshots. Extend it to keep more."
      - alert: ProrataDiskLow
        expr: prorata_disk_free_bytes < 1.5 * prorata_database_bytes + 128 * 1024 * 1024
        for: 15m
        labels: {severity: page}
        annotations:
          summary: "The volume will soon have no room for a snapshot. Extend it."
      - alert: ProrataWalLarge
        expr: prorata_wal_bytes > 256 * 1024 * 1024
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: "The WAL is not being emptied. Look for a program that holds a read open."
      - alert: ProrataQueueOverflowing
        expr: increase(prorata_write_queue_rejections_total[5m]) > 0
        labels: {severity: ticket}
        annotations:
          summary: "The write queue was full for 5 s, and callers got 503."
      - alert: ProrataLockContended
        expr: rate(prorata_busy_retries_total[10m]) > 0
        for: 15m
        labels: {severity: ticket}
        annotations:
          summary: "Another process keeps holding the write lock for over 5 s."
      - alert: ProrataOverBudget
        expr: rate(prorata_operation_overruns_total[10m]) > 0.05 * (rate(prorata_operation_seconds_count[10m]) > 0.1)
        for: 15m
        labels: {severity: ticket}
        annotations:
          summary: "Over 5% of the operations of a class miss their latency budget."
      - alert: ProrataSettlementLate
        expr: prorata_settlement_lag_seconds > 900
        for: 30m
        labels: {severity: ticket}
        annotations:
          summary: "Earnings whose hold has passed are not being settled."
      - alert: ProrataWorkParked
        expr: prorata_parked_workflows + prorata_parked_work_items > 0
        for: 5m
        labels: {severity: ticket}
        annotations:
          summary: "Work has run out of attempts. Remove the cause and retry it."
      - alert: ProrataPayoutsInReview
        expr: prorata_payouts_in_review > 0
        labels: {severity: ticket}
        annotations:
          summary: "Payouts may or may not have been sent. Ask the provider, then complete or fail each."
      - alert: ProrataPayoutsPaused
        expr: prorata_payouts_paused == 1
        for: 1h
        labels: {severity: ticket}
        annotations:
          summary: "Payouts have been paused for an hour."
      - alert: ProrataOutgrowingSqlite
        expr: rate(prorata_commit_size_sum[5m]) > 50 and prorata_database_bytes
        for: 1h
        labels: {severity: ticket}
        annotations:
          summary: "Over 50 writes a second for an hour: review the move to PostgreSQL."
