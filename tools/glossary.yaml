# The entries of docs/glossary.md and docs/ru/glossary.md. An entry's term is the translation of its `message`, or
# else the label of the parameter `key`. `KEY=VALUE` names a choice. `method` says whose catalogue and parameters.
opening:
  en: |
    # Glossary

    The terms of relia's reports, and the key that stands for each in a parameter file, a table or `results.json`. The
    Russian terms are those of the methods' sources and of GOST R 27.102-2021. The explanations are informal: the standards
    have the definitions. [По-русски](ru/glossary.md).
  ru: |
    # Словарь

    Термины протоколов relia и ключи, которые им отвечают в файле параметров, таблицах и `results.json`. Термины взяты из
    источников методов и ГОСТ Р 27.102-2021. Пояснения нестрогие: определения ищите в стандартах.
sections:
  - en: Results and verdicts
    ru: Результаты и заключения
    method: freight-car
    entries:
      - key: verdict
        message: Verdict
        en: The outcome of comparing the data with the norms
        ru: Итог сравнения данных с нормами
      - key: verdict=complies
        message: complies
        en: The source's rule is met. The manual calls this a pass
        ru: Условие источника выполнено
      - key: reservations
        message: complies, with reservations
        en: A pass that rests on an assumption which the data contradict or cannot support. See [reservations](reservations.md)
        ru: Соответствие опирается на допущение, которому данные противоречат или которого не подтверждают. См. [оговорки](reservations.md)
      - key: verdict=does-not-comply
        message: does not comply
        en: The source's rule rejects the equipment
        ru: По правилу источника объект бракуется
      - key: verdict=inconclusive
        message: inconclusive
        en: The data allow neither verdict yet
        ru: Данных пока недостаточно ни для приёмки, ни для браковки
      - key: warnings
        message: Warnings
        en: What the reader should know of the data or the plan. They stand on the summary page
        ru: То, что читателю нужно знать о данных или плане. Печатаются в основных результатах
      - key: estimate
        message: Estimate
        en: An indicator's value as computed from the data
        ru: Точечная оценка показателя по данным
      - key: lower
        message: Lower bound
        en: The true value is above it with the stated confidence. `upper` is the same from the other side
        ru: Истинное значение выше неё с заданной доверительной вероятностью. `upper` — то же сверху
  - en: Norms and plans
    ru: Нормы и планы
    method: freight-car
    entries:
      - key: indicators.N.norm
        en: The value that the specification requires
        ru: Значение показателя, которого требует нормативный документ
      - key: confidence
        en: The chance that a one-sided bound is on the right side of the true value. The cyclic method writes it γ
        ru: Вероятность того, что односторонняя граница лежит по нужную сторону от истинного значения. В циклическом методе — γ
      - key: indicators.N.reject_level
        en: A value so poor that the test should seldom pass it
        ru: Значение показателя, при котором объект следует браковать
      - key: indicators.N.accept_level
        en: A value so good that the test should seldom fail it
        ru: Значение показателя, при котором объект следует принимать
      - key: indicators.N.level_ratio
        en: How many times better the accept level is than the reject level. The nearer to 1, the longer the test
        ru: Во сколько раз приёмочный уровень лучше браковочного. Чем ближе к 1, тем дольше испытания
      - key: supplier_risk
        en: The chance of rejecting equipment that is at the accept level
        ru: Вероятность забраковать объект, находящийся на приёмочном уровне
      - key: consumer_risk
        en: The chance of accepting equipment that is at the reject level
        ru: Вероятность принять объект, находящийся на браковочном уровне
      - key: true_consumer_risk
        message: True risks
        method: relay-mtbf
        en: The risks that a plan really has, which may differ from those asked for
        ru: Риски, которые план даёт на деле; могут отличаться от заданных
      - key: failure_limit
        method: relay-mtbf
        en: The number of failures that rejects
        ru: Число отказов, при котором объект бракуют
      - message: Operating characteristic of the plan
        method: relay-mtbf
        en: The chance of a pass, against the equipment's true reliability
        ru: Зависимость вероятности приёмки от истинной надёжности
  - en: Indicators and records
    ru: Показатели и данные
    method: freight-car
    entries:
      - key: kind=mtbf
        message: Mean time between failures
        en: "MTBF: the total run or time over the number of failures"
        ru: Суммарная наработка, делённая на число отказов. В ГОСТ 27.410-87 — средняя наработка на отказ
      - key: kind=life
        message: Mean life
        en: The mean run or time to a limit state
        ru: Средняя наработка до предельного состояния
      - key: kind=storage-life
        message: Mean storage life
        en: The mean time for which an item can be stored and stay fit
        ru: Среднее время хранения, в течение которого объект остаётся годным
      - key: indicators.N.kind=survival
        en: The chance of running for a stated run or time with no failure
        ru: Вероятность проработать заданную наработку без отказа
      - key: kind=failure-rate
        message: Failure rate
        en: "λ: failures per unit of run or time"
        ru: "λ: число отказов на единицу наработки"
      - key: kind=restoration-time
        message: Mean restoration time
        en: The mean time to find a fault and repair it
        ru: Среднее время поиска и устранения неисправности
      - key: kind=availability
        message: Availability
        en: The share of time in working order, of the time working or under repair
        ru: Доля работоспособного состояния во времени работы и восстановления
      - key: indicators.N.gamma
        en: The gamma-percent value is the run or time that γ per cent of the items reach
        ru: Гамма-процентное значение — наработка, которой достигают γ процентов объектов
      - key: total
        message: Total run or time
        en: "TΣ: the sum over all the items under test"
        ru: "TΣ: сумма наработок всех испытуемых объектов"
      - key: counted
        message: Counted failures
        en: Those that count against the norm. A failure's `class` usually decides
        ru: Отказы, которые входят в расчёт. Обычно это определяет вид отказа, `class`
      - key: limit_state
        message: limit state
        en: A state in which further use or repair is not allowed, or not worth while
        ru: Состояние, в котором дальнейшая эксплуатация или восстановление недопустимы либо нецелесообразны
      - key: claims
        message: Claims
        method: relay-mtbf
        en: Customers' complaints about units. One that the manufacturer accepts is a failure
        ru: Рекламации потребителей. Претензия, признанная изготовителем, — отказ
  - en: On-board equipment
    ru: Бортовое оборудование
    method: aerospace-cyclic
    entries:
      - key: cycle
        en: One imitated flight, with its ground checks
        ru: Имитация одного полёта с наземными проверками
      - key: base_cycle
        message: Base cycle and cyclograms
        en: The typical cycles of one year of service, and the charts of their loads
        ru: Типовые циклы за один год эксплуатации и графики воздействий в них
      - key: event=fix
        message: Fix
        en: A change made during the test to remove a cause of failure
        ru: Изменение, внесённое в ходе испытаний для устранения причины отказа
      - key: prior
        en: Results of service or of an earlier test, which shorten this one
        ru: Результаты эксплуатации или прежних испытаний, сокращающие нынешние
      - key: determination
        en: It measures an indicator, where a check test compares it with a norm
        ru: Измеряют показатель, тогда как контрольные сравнивают его с нормой
      - key: equivalent_time
        message: Equivalent time
        method: aerospace-accelerated
        en: The time in service that a time on the rig stands for
        ru: Наработка в эксплуатации, которой соответствует время на стенде
      - key: acceleration
        message: Overall acceleration
        method: aerospace-accelerated
        en: Equivalent time over time on the rig
        ru: Отношение эквивалентной наработки ко времени на стенде
      - key: operation
        message: Forced operation
        method: aerospace-accelerated
        en: Running at a raised temperature or load
        ru: Работа при повышенной температуре или нагрузке
      - key: covered_life
        message: Service life that the test covers
        method: aerospace-accelerated
        en: The calendar service that the equivalent time stands for
        ru: Календарный срок, которому соответствует эквивалентная наработка
      - key: single_stage_time_h
        message: single-stage test
        method: aerospace-accelerated
        en: A test of fixed length, unlike a sequential one, which stops once it can decide
        ru: Испытания заданного объёма, в отличие от последовательных, которые прекращают, как только решение возможно
  - en: Residual life
    ru: Остаточный ресурс
    method: residual-life
    entries:
      - key: extension
        en: The further service that is sought
        ru: Срок, на который нужно продлить эксплуатацию
      - key: forward_time_years
        message: forward time
        en: "V(T): the mean time from today to an element's next failure. It decides the verdict"
        ru: "V(T): среднее время от сегодняшнего дня до очередного отказа элемента. По нему даётся заключение"
      - key: residual_life_years
        message: Residual life at age T
        en: The mean time left to an element that has worked since commissioning (B.38)
        ru: Среднее время, оставшееся элементу, который работает с ввода в эксплуатацию (Б.38)
      - key: assigned_life_years
        message: Assigned life
        en: The service life that the documents now allow
        ru: Срок службы, установленный действующими документами
      - key: checks
        message: Monitored parameters
        en: Measured quantities that show an element's condition (table 1)
        ru: Измеряемые величины, по которым судят о состоянии элемента (таблица 1)
      - key: obsolescence
        message: Obsolescence
        en: An item still works, but can no longer be bought or supported (appendix A)
        ru: Изделие исправно, но его уже нельзя купить или обслужить (приложение А)
  - en: Flight risk
    ru: Риск полётов
    method: flight-risk
    entries:
      - key: factors
        en: The independent ways to a catastrophe. Each has one or more `causes`
        ru: Независимые пути к катастрофе. У каждого одна или несколько причин, `causes`
      - key: factors.NAME.causes.NAME.normal
        en: The last state of normal operation
        ru: Граница нормальной эксплуатации
      - key: factors.NAME.causes.NAME.critical
        en: The state at which the probability of catastrophe is 0.5
        ru: Состояние, в котором вероятность катастрофы равна 0,5
      - key: min_threat
        message: Threat coefficient f
        en: It is f* at the normal state and 0 at the critical one, so lower is worse
        ru: "Равен f* в нормальном состоянии и 0 в критическом: чем он меньше, тем больше угроза"
      - key: special_situations
        message: Special situations
        en: Stretches of a flight with f below f*
        ru: Участки полёта, на которых f меньше f*
      - key: level_per_h
        message: Level of a flight
        en: The probability of catastrophe over the time flown. Lower is safer
        ru: Вероятность катастрофы, делённая на время полёта. Чем он ниже, тем безопаснее
      - key: acceptable_per_h
        message: acceptable level
        en: The level of a flight whose causes pass their normal states by just the admissible error
        ru: Уровень полёта, в котором состояния выходят за нормальные ровно на допустимую погрешность
