# Эксплуатационные испытания 400 полувагонов на надёжность. Данные смоделированы.
method: freight-car
language: ru                 # или en

report:                      # без объекта, программы и сроков протокол выйдет с пометкой «Проект»
  number: 17/2025
  date: 03.02.2025
  organisation:
    name: Испытательный центр «Пример»
    address: Пример на смоделированных данных
    # logo: logo.png
  object:
    name: Полувагон с разгрузочными люками (данные смоделированы)
    designation: модель 12-0000
    manufacturer: Вагоностроительный завод «Пример»
    specification: ТУ 3182-000-2023
  programme: ПМ 0000.00.000 «Программа и методика эксплуатационных испытаний на надёжность»
  period: {start: 15.01.2024, end: 14.01.2025}
  recommendations:
    - Пересмотреть технологию обточки колёс.
  signatures:                # фамилию задаёт ключ name
    - {role: approved, position: Руководитель испытательного центра}
    - {role: agreed, position: Главный конструктор}
    - {role: prepared, position: Инженер-испытатель}

plan: time                   # чем заканчиваются испытания: time | total-run | failures | time-or-failures | none
confidence: 0,9              # доверительная вероятность q каждой односторонней границы
relative_error: 0,15         # относительная ошибка ε; от неё зависит плановое число отказов
planning:                    # необязательно
  duration: 365 суток        # или `cars: 400`; второе значение вычисляется
  daily_run: 192,4 км

data:                        # Excel, CSV или другая таблица. Для пустой книги укажите blank.xlsx в обеих строках
  cars: cars-ru.csv
  failures: failures-ru.csv

# Виды: mtbf, life, storage-life, survival, failure-rate, restoration-time, restoration-probability, availability
indicators:
  - kind: mtbf               # средняя наработка на отказ
    norm: 250 000 км
    # Вместо нормы можно задать два уровня: reject_level и accept_level либо `level_ratio: 1,5`
  - kind: survival           # вероятность безотказной работы
    over: 20 000 км
    norm: 0,92
    level_ratio: 1,3
  - kind: restoration-time   # среднее время восстановления
    norm: 4 ч
