package dev.dualctl.internal.estimate.monitor;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.sense.RegressorLayout;
import org.jspecify.annotations.Nullable;

/**
 * Decides how much each row counts. It is a state machine: a row that looks wrong leads from {@code SOUND} into one
 * other state, and each of those ends after a bounded number of rows, whatever the plant does. It allocates nothing.
 */
public final class DataScreen implements Stateful {
    /** Why rows do not count in full. A state lasts at most its own rows, plus those that still hold its readings. */
    public enum State {
        SOUND(0, "the rows are learnt from"),
        OUTLIER(1, "a residual is far larger than the noise, so the rows with that reading count less"),

        LATE_REPLY(
                MAX_ROWS_SET_ASIDE,
                "the plant moved as if a reply had come too late, so those steps are not learnt from;"
                        + " let the plant send the input that it applied"),
        WAKING(1, "the plant moves again after standing still, and what the standstill taught is dropped");

        final int maxRows;
        private final String reason;

        State(int maxRows, String reason) {
            this.maxRows = maxRows;
            this.reason = reason;
        }

        public String reason() {
            return reason;
        }
    }

    /** No reading has changed for this many rows: the plant stands still. Noise alone never does that. */
    public static final int STANDSTILL_ROWS = 8;

    /** A held input must lower the residual's χ² by this much to be believed: odds of about 100 to 1. */
    private static final double LATE_REPLY_EVIDENCE = 9;

    /** A stall is over within this many rows. What lasts longer is the plant, and must be learnt. */
    private static final int MAX_ROWS_SET_ASIDE = 16;

    private final RegressorLayout layout;

    private final double[] heldRow;

    /** The last input that the plant is believed to have received in time. */
    private final double[] heldInput;

    private State state = State.SOUND;
    private int rowsInState;

    /** How many more rows hold a suspect reading as a regressor, once the state's own rows have ended. */
    private int trailingRows;

    private double weight = 1;
    private long stillRows;
    private boolean confirmed;

    public DataScreen(RegressorLayout layout) {
        this.layout = layout;

        heldRow = new double[layout.width()];
        heldInput = new double[layout.inputs()];
    }

    /**
     * Takes the next row, and returns its weight from 0 to 1.
     *
     * @param detector tests rows against the estimate in use; null while there is none
     * @param inputInDoubt whether the plant may have missed the reply that the row has for its input
     */
    public double weigh(double[] row, @Nullable ChangeDetector detector, boolean inputInDoubt) {
        boolean late = inputInDoubt && detector != null && heldInputExplains(row, detector);
        boolean foreseen = detector != null && detector.explains(row);
        boolean moves = layout.moves(row);
        confirmed = false;
        rowsInState++;
        boolean goesOn = switch (state) {
            case SOUND, OUTLIER -> false;
            case WAKING -> lasts(false, 0);

            case LATE_REPLY -> lasts(late, layout.history());
        };
        if (!goesOn) {
            // A state that has run out is not entered again by the row that ends it.
            classify(detector, foreseen, late && state != State.LATE_REPLY, moves);
        }
        if (state != State.LATE_REPLY || !late) {
            System.arraycopy(row, layout.input(), heldInput, 0, heldInput.length);
        }
        stillRows = moves ? 0 : stillRows + 1;
        return weight;
    }

    private void classify(@Nullable ChangeDetector detector, boolean foreseen, boolean late, boolean moves) {
        double outlierWeight = detector == null ? 1 : detector.outlierWeight();
        if (late) {
            enter(State.LATE_REPLY, 0, layout.history());
            confirmed = true;
        } else if (!foreseen && moves && stillRows >= STANDSTILL_ROWS) {
            enter(State.WAKING, 0, layout.history());
        } else {
            double lasting = state == State.OUTLIER && trailingRows-- > 0 ? weight : 1;
            if (outlierWeight < lasting) {
                confirmed = state != State.OUTLIER;
                enter(State.OUTLIER, outlierWeight, layout.history() + 1);
            } else if (lasting == 1) {
                enter(State.SOUND, 1, 0);
            }
        }
    }

    private void enter(State next, double rowWeight, int trailing) {
        state = next;
        weight = rowWeight;
        rowsInState = 0;
        trailingRows = trailing;
    }

    /** Whether the state goes on: while its cause lasts, within its bound, and then for its trailing rows. */
    private boolean lasts(boolean cause, int trailing) {
        if (cause && rowsInState < state.maxRows) {
            trailingRows = trailing;
            return true;
        }
        return trailingRows-- > 0;
    }

    private boolean heldInputExplains(double[] row, ChangeDetector detector) {
        System.arraycopy(row, 0, heldRow, 0, row.length);
        System.arraycopy(heldInput, 0, heldRow, layout.input(), heldInput.length);
        double held = detector.sizeOf(heldRow);
        return detector.isOrdinary(held) && held + LATE_REPLY_EVIDENCE < detector.sizeOf(row);
    }

    public State state() {
        return state;
    }

    /** Whether the last row was the first move after a standstill. */
    public boolean justMoved() {
        return state == State.WAKING && rowsInState == 0;
    }

    /** Whether the last row showed that the state is rightly entered, which happens once for each stay. */
    public boolean justConfirmed() {
        return confirmed;
    }

    /** For how many rows no reading has changed. */
    public long stillRows() {
        return stillRows;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("heldInput", heldInput);
        state = archive.constant("state", state);
        rowsInState = archive.count("rowsInState", rowsInState);
        trailingRows = archive.count("trailingRows", trailingRows);
        weight = archive.number("weight", weight);
        stillRows = archive.count("stillRows", stillRows);
        confirmed = archive.flag("confirmed", confirmed);
    }
}
