package prorata.simulation;

import java.util.EnumMap;
import java.util.Map;

/** What a run must come across, beyond each operation's success, for its agreement with the model to mean much. */
enum Milestone {
    REFUND_MOVED_UP_TO_ITS_SALE,
    REFUND_OF_A_MERGED_NAME,
    REVERSAL_TO_PENDING,
    REVERSAL_TO_AVAILABLE,
    REVERSAL_FROM_A_LOT,
    REVERSAL_FROM_A_LOTS_SOURCE,
    REVERSAL_OF_A_REFUND_BY_RULE,
    REFUND_TO_A_VOIDED_LOT,
    ITEM_NAMED_BY_AN_ALIAS,
    ITEM_SOLD_UNDER_FORMER_SPLITS,
    ITEM_KEPT_ITS_ROLE,
    MEAN_OF_A_MEAN,
    MEAN_OF_A_SHARED_RULE,
    MEAN_OF_CHANGED_SPLITS,
    ALIAS_MOVED_TO_ANOTHER_ITEM,
    CHANGE_OUTDATED_BY_ANOTHER,
    CHANGE_REJECTED_IN_ITS_COOLDOWN,
    CHANGE_APPLIED_AFTER_ITS_COOLDOWN,
    ODD_UNIT_DECIDED_BY_A_PAYEES_CARRY,

    FILES_OVERLAPPED,
    IMPORTED_REFUND_FAILED,
    ROW_CARRIED_WHOLE,
    UNDO_OF_A_SETTLED_SALE,
    UNDO_OF_A_REFUND,
    UNDO_OF_A_CARRY,
    ROWS_SUMMED,
    ROW_KNOWN_ACROSS_A_SUMMARY,
    ROW_POSTED_LATE,
    SUMMARY_POSTED_LATE,
    REFUND_POSTED_BEHIND_ITS_SALE,
    WAITING_ROW_CAME_AGAIN,
    DISMISSED_ROW_CAME_AGAIN,
    UNDO_OF_WAITING_ROWS,

    SALE_FOR_A_MERGED_NAME,
    CHAIN_OF_MERGES,
    MERGE_OF_DEBT,
    MERGE_OF_PENDING_EARNINGS,
    MERGE_OF_CREDITS,
    RETURN_TO_A_MERGED_NAME,
    PAYOUT_LIMITED_BY_A_TWIN,
    CUT_AT_AN_EXPORT,
    CUT_AT_A_CLAIM,
    CUT_WITH_A_REST,
    CUT_WITH_NO_REST,
    RETRY_OUT_OF_A_RUN,
    STALE_BY_KEY,
    STALE_BY_REFERENCE,
    STALE_IN_A_RUN,
    RESULT_REPEATED_IN_A_RUN,
    ORDER_REPEATED_TO_THE_BANK,
    SAME_SNAPSHOT_RESTORED_AGAIN,
    RESULT_RECORDED_AFTER_A_RESTORE,
    HELD_PAYOUT_FOUND_SENT_AFTER_A_RESTORE,
    LOST_PAYOUT_RECORDED_AS_SENT;

    /** How often each has come up. */
    static final class Count implements Lasting {
        final Map<Milestone, Integer> times = new EnumMap<>(Milestone.class);

        void add(Milestone milestone) {
            times.merge(milestone, 1, Integer::sum);
        }

        void addIf(boolean reached, Milestone milestone) {
            if (reached) {
                add(milestone);
            }
        }
    }
}
