# Завершённые эквивалентно-циклические испытания радиовысотомера, в ходе которых выполнены две доработки.
# Изделие и организации вымышлены, журнал получен моделированием.
method: aerospace-cyclic
language: ru

report:
  number: 12/2025
  date: 15.09.2025
  organisation: {name: Испытательный центр «Пример»}
  object:
    name: Радиовысотомер (данные смоделированы)
    designation: РВ-12
    manufacturer: Приборный завод «Пример»
    specification: ТУ на РВ-12, редакция 3
  programme: Программа испытаний на безотказность РВ-12 ПМ2
  period: {start: 13.01.2025, end: 29.08.2025}
  recommendations:
    - Внести обе доработки в конструкторскую документацию.
    - Включить опорный генератор в перечень изделий для входного контроля.
  signatures:
    - {role: approved, position: Руководитель испытательного центра}
    - {role: agreed, position: Представитель заказчика}
    - {role: prepared, position: Инженер-испытатель}

samples: [РВ-12 № 0007]         # испытанные образцы

confidence: 0.9                 # доверительная вероятность γ
indicator:
  kind: overall                 # mission | in-flight | overall | with-damage | with-maintenance
  norm: 300 ч                   # или вместо обоих ключей `probability: 0.99`
max_failures: 3                 # наибольшее число отказов, при котором испытания ещё можно выдержать
plan_on_lower_bound: нет        # да: планировать по норме, уменьшенной на 10–20 %
hold_risk: нет                  # да: применить удлинённый план с истинным риском не более 1 − γ

cycle:                          # типовой цикл: полёт и наземные проверки
  flight: 2 ч
  operating: 1.5 ч              # время работы оборудования в полёте
  checks: 0.5 ч                 # предполётная и послеполётная проверки вместе
  parking: 1 ч                  # стоянка; нужна только для циклограмм
annual_flight_time: 200 ч       # среднегодовой налёт

cycles_done: 1100               # без этого ключа и без `data` получится план испытаний
data:
  events: events-ru.csv         # отказы, повреждения и доработки по циклам

# Остальное необязательно: по этим данным строятся состав базового цикла и циклограммы.
scheme: complex                 # все факторы одновременно; или `sequential` — по очереди
conditions:                     # доли полётов за год и температура на стоянке, °C
  - {name: Зима, share: 25%, temperature: -50}
  - {name: Весна и осень, share: 50%, temperature: 5}
  - {name: Лето, share: 25%, temperature: 45}
missions:                       # вибрация — СКЗ в g; °C и кПа — значения к концу участка
  - name: Перелёт
    share: 65%
    profile:
      - {name: Взлёт, duration: 3 мин, vibration: 4}
      - {name: Набор высоты, duration: 17 мин, vibration: 2.5, pressure: 26.5, temperature: -10, temperature_in: {Зима: -40}}
      - {name: Крейсерский полёт, duration: 77 мин, vibration: 1.5}
      - {name: Снижение, duration: 20 мин, vibration: 2, pressure: 101.3, temperature: 15, temperature_in: {Зима: -35}}
      - {name: Посадка, duration: 3 мин, vibration: 4}
  - name: Полёт на малой высоте
    share: 35%
    profile:
      - {name: Взлёт, duration: 3 мин, vibration: 4}
      - {name: Выход в район, duration: 42 мин, vibration: 3, pressure: 90, temperature: 35, temperature_in: {Зима: -20, Лето: 60}}
      - {name: Маневрирование, duration: 30 мин, vibration: 5.5}
      - {name: Возвращение, duration: 42 мин, vibration: 3, pressure: 101.3}
      - {name: Посадка, duration: 3 мин, vibration: 4}
