# Испытания из example-ru.yaml, оформленные аккредитованной лабораторией. Все сведения смоделированы.
method: aerospace-accelerated
language: ru

report:
  title: Протокол ускоренных испытаний   # вместо слов «Протокол испытаний»
  number: 14/2025
  date: 28.04.2025
  supersedes: {number: 12/2025, date: 14.04.2025, reason: исправлено обозначение объекта}
  organisation:
    name: Испытательный центр «Пример» (данные смоделированы)
    address: ул. Примерная, д. 1
    city: Примерск
    accreditation: XX.0000   # при этом ключе о недостающих сведениях выдаётся предупреждение `incomplete`
  customer: {name: Приборный завод «Пример», address: "г. Примерск, ул. Примерная, д. 2"}
  object:
    name: Вычислитель воздушных сигналов (данные смоделированы)
    designation: ВВС-4
    manufacturer: Приборный завод «Пример»
    specification: Технические условия ВВС 004-2023
  received: 09.01.2025
  sampling: четыре образца отобраны представителем заказчика из одной партии случайным образом
  programme: Программа и методика испытаний на безотказность ВВС 004 ПМ
  location: зал № 2 испытательного центра
  period: {start: 13.01.2025, end: 28.03.2025}
  conditions:
    - Температура воздуха вне камер от 19 до 24 °C.
    - Относительная влажность воздуха вне камер от 45 до 60 %.
  equipment:                 # если срок истекает до конца испытаний, выдаётся `calibration-expired`
    - {name: Вибростенд, number: В-101, calibrated_until: 30.09.2025}
    - {name: Ударный стенд, number: У-12, calibrated_until: 30.06.2025}
    - {name: Климатическая камера, number: К-7, calibrated_until: 15.11.2025}
  deviations:                # `deviations: []` означает, что отклонений не было
    - Второй цикл прерывался на 6 ч из-за отключения электропитания. Это время в наработку не включено.
  formula_checks:            # печатается у каждой формулы со знаком †; `formula` — обозначение в её левой части
    - {formula: K, by: начальник расчётной группы (условная запись), date: 10.01.2025}
    - {formula: z_3, by: начальник расчётной группы (условная запись), date: 10.01.2025}
    - {formula: v, by: начальник расчётной группы (условная запись), date: 10.01.2025}
  photographs:
    - {file: laboratory/object.png, caption: Образец на вибростенде (рисунок вместо фотографии)}
    - {file: laboratory/failure.png, of: failure, caption: Трещина паяного соединения (рисунок вместо фотографии)}
  appendices:                # текст Markdown, рисунок или таблица
    - {title: Осмотр после испытаний, file: laboratory/inspection-ru.md}
    - {title: Проверки канала высоты, file: laboratory/checks-ru.csv}
  abbreviations: {ВВС: вычислитель воздушных сигналов, ПМ: программа и методика}
  sources: [ВВС 004 ПМ. Вычислитель воздушных сигналов ВВС-4. Программа и методика испытаний на безотказность.]
  signatures:
    - {role: approved, position: Руководитель испытательного центра}
    - {role: agreed, position: Представитель заказчика}
    - {role: prepared, position: Инженер по надёжности}

# Сами испытания. Эти ключи пояснены в example-ru.yaml.
mtbf: 1000 ч
supplier_risk: 0,1
consumer_risk: 0,1
level_ratio: 2
samples: 4
cycles: 3
equivalent_time: 3000 ч
life_limit: 6000 ч
scheme: combined
groups: [[random_vibration, thermal], [shock], [humidity], [operation]]
service:
  flight_share: 0,8
  flights_per_year: 150
  assigned_life: 10 лет
  covered_life: 5 лет
  long_flights: 600
  short_flights: 150
  short_stops: 200
factors:
  random_vibration:
    modes:
      - {name: Крейсерский полёт, share: 0.9, service_rms: 2, test_rms: 5, exponent: 4}
      - {name: Взлёт и посадка, share: 0.1, acceleration: 8}
  shock: {per_minute: 60}
  humidity: {per_year: 48 ч}
  thermal:
    test_range: 120
    service_range: 60
    per_100_flights: 12
    per_storage_year: 3
    heating: 1,5 ч
    cooling: 1,5 ч
    running_acceleration: 2
  operation:
    test_temperature: 70
    modes:
      - {name: Умеренный климат, share: 0.7, temperature: 35}
      - {name: Жаркий климат, share: 0.3, temperature: 50}
data:
  log: log-ru.csv
