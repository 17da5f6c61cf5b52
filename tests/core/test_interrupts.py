import signal

import pytest

from otec_mdao.core.interrupts import interrupt_deferred


def test_an_interrupt_waits_for_the_end_of_the_block():
    earlier, finished = signal.signal(signal.SIGINT, signal.default_int_handler), False
    with pytest.raises(KeyboardInterrupt), interrupt_deferred():
        signal.raise_signal(signal.SIGINT)
        finished = True
    assert signal.signal(signal.SIGINT, earlier) is signal.default_int_handler and finished
