package prorata.simulation;

/** All that the model knows of the ledger, which is what a restore takes back. */
final class Model {
    final Dice dice;
    final Wire wire;
    final Books books = new Books();
    final Bank bank;
    final Referee referee;
    final PayeeModel payees;
    final TransferModel transfers;
    final RuleModel rules;
    final ItemModel items;
    final ChangeModel changes;
    final EarningModel earnings;
    final CreditModel credits;
    final SaleModel sales;
    final RefundModel refunds;
    final ReversalModel reversals;
    final UnmatchedModel unmatched;
    final ImportModel imports;
    final EscrowModel escrows;
    final PayoutModel payouts;
    final ResultModel results;
    final WorkerModel workers;
    final RunModel runs;
    final GrantModel grants;
    final RailModel rails;
    final Reads reads;
    final CorrectionModel corrections;
    final RestatementModel restatements;
    final DealModel deals;
    final CostModel costs;
    final PeriodModel periods;

    Model(Dice dice, Wire wire) {
        this.dice = dice;
        this.wire = wire;
        bank = new Bank(dice, books.reached);
        referee = new Referee(dice, books, wire);
        payees = new PayeeModel(dice, books, wire);
        transfers = new TransferModel(dice, books);
        rules = new RuleModel(dice, books);
        items = new ItemModel(dice, books, wire, rules);
        changes = new ChangeModel(dice, books, rules, items);
        earnings = new EarningModel(books);
        credits = new CreditModel(dice, books);
        sales = new SaleModel(dice, books, wire, earnings, credits);
        refunds = new RefundModel(dice, books, wire, earnings, credits, sales);
        corrections = new CorrectionModel(books, wire, earnings);
        restatements = new RestatementModel(this);
        deals = new DealModel(this);
        costs = new CostModel(this);
        periods = new PeriodModel(this);
        reversals = new ReversalModel(dice, books, earnings, credits, refunds, corrections);
        ImportedEntries entries = new ImportedEntries(this);
        unmatched = new UnmatchedModel(dice, books, wire, entries);
        imports = new ImportModel(this, entries);
        escrows = new EscrowModel(dice, books, wire, rules, sales);
        payouts = new PayoutModel(dice, books, wire);
        results = new ResultModel(dice, books, bank, payouts);
        workers = new WorkerModel(dice, books, wire, bank, payouts);
        runs = new RunModel(dice, books, wire, bank, payouts);
        grants = new GrantModel(dice, books, wire, earnings, payouts);
        rails = new RailModel(this);
        reads = new Reads(dice, books, wire, earnings);
    }

    Subject anySubject() {
        return dice.percent(30) ? items.anySubject() : rules.anySubject();
    }

    boolean awaitsRestatement() {
        return !books.journal.causes.isEmpty();
    }

    void timersRan() {
        rules.timersRan();
        credits.timersRan();
        escrows.timersRan();
        payouts.timersRan();
        unmatched.timersRan();
        restatements.timersRan();
        items.hasGrown = false;
    }
}
