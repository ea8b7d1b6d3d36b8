package prorata.platform.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.stream.Collectors;
import prorata.platform.web.Api;
import prorata.refusal.Refusal;

/** What can happen. The name is {@code subject.change}, and the subject lives under {@code collection}. */
public enum EventType {
    ASSET_DEFINED("asset.defined", "assets"),
    TRANSFER_CREATED("transfer.created", "transfers"),
    TRANSFER_REVERSED("transfer.reversed", "transfers"),
    RULE_PROPOSED("rule.proposed", "rules"),
    RULE_APPROVAL_ADDED("rule.approval_added", "rules"),
    RULE_APPROVED("rule.approved", "rules"),
    RULE_REJECTED("rule.rejected", "rules"),
    RULE_ACTIVATED("rule.activated", "rules"),
    RULE_SUPERSEDED("rule.superseded", "rules"),
    CATALOGUE_CHANGE_PROPOSED("catalogue_change.proposed", "catalogue-changes"),
    CATALOGUE_CHANGE_APPROVED("catalogue_change.approved", "catalogue-changes"),
    CATALOGUE_CHANGE_REJECTED("catalogue_change.rejected", "catalogue-changes"),
    CATALOGUE_CHANGE_APPLIED("catalogue_change.applied", "catalogue-changes"),
    DISTRIBUTION_CREATED("distribution.created", "distributions"),
    EARNINGS_SETTLED("earnings.settled", "entries"),
    DISTRIBUTION_UNDONE("distribution.undone", "distributions"),
    CLAWBACK_CREATED("clawback.created", "clawbacks"),
    CLAWBACK_REVERSED("clawback.reversed", "clawbacks"),
    CLAWBACK_UNDONE("clawback.undone", "clawbacks"),
    PAYEE_UPDATED("payee.updated", "payees"),
    PAYEE_MERGED("payee.merged", "payees"),
    CORRECTION_CREATED("correction.created", "corrections"),
    RESTATEMENT_STARTED("restatement.started", "restatements"),
    RESTATEMENT_COMPLETED("restatement.completed", "restatements"),
    PAYOUT_HELD("payout.held", "payouts"),
    PAYOUT_APPROVED("payout.approved", "payouts"),
    PAYOUT_PROCESSING("payout.processing", "payouts"),
    PAYOUT_NEEDS_REVIEW("payout.needs_review", "payouts"),
    PAYOUT_COMPLETED("payout.completed", "payouts"),
    PAYOUT_FAILED("payout.failed", "payouts"),
    PAYOUT_CANCELLED("payout.cancelled", "payouts"),
    PAYOUT_RETURNED("payout.returned", "payouts"),
    PAYOUT_RUN_CREATED("payout_run.created", "payout-runs"),
    PAYOUT_RUN_APPROVED("payout_run.approved", "payout-runs"),
    PAYOUT_RUN_EXPORTED("payout_run.exported", "payout-runs"),
    ESCROW_HELD("escrow.held", "escrows"),
    ESCROW_RELEASED("escrow.released", "escrows"),
    ESCROW_CANCELLED("escrow.cancelled", "escrows"),
    ESCROW_EXPIRED("escrow.expired", "escrows"),
    CREDIT_MINTED("credit.minted", "credits"),
    CREDIT_EXPIRED("credit.expired", "credits"),
    CREDIT_VOIDED("credit.voided", "credits"),
    ADJUSTMENT_CREATED("adjustment.created", "adjustments"),
    DEAL_CREATED("deal.created", "deals"),
    DEAL_CHARGED("deal.charged", "deals"),
    DEAL_RECOUPED("deal.recouped", "deals"),
    COST_CREATED("cost.created", "costs"),
    REWARD_CREATED("reward.created", "rewards"),
    REWARD_COMPLETED("reward.completed", "rewards"),
    IMPORT_FINISHED("import.finished", "imports"),
    IMPORT_UNDONE("import.undone", "imports"),
    PERIOD_CLOSED("period.closed", "periods"),
    LEDGER_RESTORED("ledger.restored", "restores"),
    RECONCILIATION_PASSED("reconciliation.passed", "reconciliations"),
    RECONCILIATION_FAILED("reconciliation.failed", "reconciliations");

    private final String wireName;
    private final String collection;

    EventType(String wireName, String collection) {
        this.wireName = wireName;
        this.collection = collection;
    }

    public static EventType parse(String text) {
        return Arrays.stream(values())
                .filter(type -> type.wireName.equals(text))
                .findFirst()
                .orElseThrow(() -> Refusal.malformed(Refusal.quote(text) + " is not an event type; they are "
                        + Arrays.stream(values()).map(EventType::wireName).collect(Collectors.joining(", ")) + "."));
    }

    public String wireName() {
        return wireName;
    }

    String pathOf(String subject) {
        return Api.V1 + "/" + collection + "/" + org.springframework.web.util.UriUtils.encode(subject, UTF_8);
    }
}
