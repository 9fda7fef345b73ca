package dev.dualctl.internal.strategy.start;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class InputBoundTest {
    private final InputBound bound = new InputBound();

    @BeforeEach
    void trustFromTenToTwenty() {
        bound.begin(10, 20, 2);
    }

    @Test
    void onlyTheSideAtWhichTheInputStaysGrows() {
        for (int step = 1; step < 8; step++) {
            assertThat(bound.follow(22, false, 0)).isFalse();
        }
        assertThat(bound.follow(22, false, 0)).isTrue();
        assertThat(bound.edge(1)).isEqualTo(24);
        assertThat(bound.edge(-1)).isEqualTo(8);
    }

    @Test
    void anInputThatSwingsGetsNoMoreRoom() {
        for (int step = 0; step < 100; step++) {
            assertThat(bound.follow(step / 4 % 2 == 0 ? 22 : 8, true, 4)).isFalse();
        }
    }

    @Test
    void aPlantThatIsStillLosingAfterItsDeadTimeCannotWait() {
        assertThat(bound.follow(8, true, 2)).isFalse();
        assertThat(bound.follow(8, true, 2)).isFalse();
        assertThat(bound.follow(8, true, 2)).isTrue();
        assertThat(bound.edge(-1)).isEqualTo(6);
    }

    @Test
    void aFirstModelGetsTheRoomThatItsErrorCallsFor() {
        assertThat(bound.followFirstModel(15, 5)).isTrue();
        assertThat(bound.edge(-1)).isEqualTo(5);
        assertThat(bound.edge(1)).isEqualTo(25);
    }

    @Test
    void itIsLiftedInTheEnd() {
        for (int step = 0; step < 128; step++) {
            bound.follow(15, false, 0);
        }
        assertThat(bound.isBounded()).isTrue();
        assertThat(bound.follow(15, false, 0)).isTrue();
        assertThat(bound.edge(1)).isInfinite();
    }
}
