rule_files: [../../../../dist/root/usr/share/kvmx/prometheus/alerts.yml]
evaluation_interval: 5m
tests:
  - interval: 1m
    input_series:
      - {series: 'kvmx_broker_up', values: '1x40'}
      - {series: 'kvmx_online{id="gone"}', values: '0x40'}
      - {series: 'kvmx_online{id="restarted"}', values: '1x8 0 0 1x30'}
      - {series: 'kvmx_alarm{id="hot",code="overheating"}', values: '1x40'}
      - {series: 'kvmx_picture_shown{id="dark"}', values: '0x40'}
    alert_rule_test:
      - eval_time: 10m
        alertname: KvmxOffline
        exp_alerts:
          - exp_labels: {id: gone}
            exp_annotations: {summary: "gone is offline. Its picture may still be fine."}
      - eval_time: 10m
        alertname: KvmxAlarm
        exp_alerts:
          - exp_labels: {id: hot, code: overheating}
            exp_annotations: {summary: "hot has raised overheating."}
      - eval_time: 35m
        alertname: KvmxPictureHidden
        exp_alerts:
          - exp_labels: {id: dark}
            exp_annotations: {summary: "dark has its output or its video switched off."}
      - eval_time: 35m
        alertname: KvmxFleetUnseen
        exp_alerts: []
      - eval_time: 60m
        alertname: KvmxFleetUnseen
        exp_alerts:
          - exp_labels: {}
            exp_annotations: {summary: "Nothing is known of any unit. Check the broker, and kvmx fleet --serve."}
  # One cable goes from 0.1 % to 1 % after ten days. Another has always been at 1 %.
  - interval: 1h
    input_series:
      - {series: 'kvmx_link_exchanges_total{id="worse"}', values: '0+36000x360'}
      - {series: 'kvmx_link_crc_errors_total{id="worse"}', values: '0+36x239 8640+360x120'}
      - {series: 'kvmx_link_exchanges_total{id="steady"}', values: '0+36000x360'}
      - {series: 'kvmx_link_crc_errors_total{id="steady"}', values: '0+360x360'}
    alert_rule_test:
      - eval_time: 9d
        alertname: KvmxCableGettingWorse
        exp_alerts: []
      - eval_time: 15d
        alertname: KvmxCableGettingWorse
        exp_alerts:
          - exp_labels: {id: worse}
            exp_annotations: {summary: "The cable of worse damages three times the frames that it did two weeks ago."}
