format: 1
title: A course's own entries
order: 5
as_written: false
given: {y: complex(N)}
let: {Y: dft(y)}
operations:
  - id: energy
    title: Energy
    explanation: The sum of the squared magnitudes.
    hint: A complex sample needs its conjugate.
    arguments: [x]
    returns: real
    definition: sum(abs(x)**2)
    kind: other
    largest: 16
    aliases: [signal_energy]
    library: ["*.norm"]
laws:
  - {id: own.parseval, title: Parseval, source: Week 5, claim: energy(Y) == N*energy(y)}
  - id: own.alternate
    where: N % 2 == 0
    claim: dft((-1)**n*y) == Y[(k - N//2) % N]
  - {id: own.mean, claim: "Y[0] == sum(y)/N", expect: false, corrected: dft.definition}
mistakes:
  - id: no-conjugate
    title: No conjugate
    credit: 0.5
    forms:
      - {operations: [energy], message: You squared the samples themselves., definition: sum(x**2)}
parts:
  - {id: thirds, when: N % 3 == 0, text: 3 divides N, credit: 0.3}
