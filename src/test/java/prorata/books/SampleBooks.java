package prorata.books;

import java.time.Duration;
import java.util.List;
import prorata.ledger.clawback.Undoing;
import prorata.ledger.payout.Cuts;
import prorata.ledger.payout.Payouts;
import prorata.ledger.restatement.Restatements;
import prorata.operations.restore.Restorations;
import prorata.platform.access.Caller;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** A small ledger with every kind of entry in it, and with rows in every state. */
public final class SampleBooks {
    private SampleBooks() {}

    /** It needs a new ledger, so that the ids are always the same. */
    public static void fill(TestLedger ledger) {
        Client api = ledger.admin();
        Shop shop = new Shop(api);
        String soon = ledger.clock.instant().plus(Duration.ofHours(1)).toString();
        String later = ledger.clock.instant().plus(Duration.ofDays(300)).toString();
        String fee = "'fees':[{'payee':'ann','asset':'USD','amount':'0.30'}]";
        create(
                api,
                "/rules",
                "{'name':'now','hold':'PT0S'," + fee + ",'shares':" + Shop.shares("ann", "2/3", "bob", "1/3") + "}");
        create(api, "/rules", "{'name':'slow','hold':'P400D','shares':" + Shop.shares("ann", "50%", "cy", "50%") + "}");
        String second = create(
                api,
                "/rules",
                "{'name':'slow','hold':'P400D','shares':" + Shop.shares("ann", "60%", "cy", "40%") + "}");
        ledger.clock.advance(Duration.ofMinutes(1));
        api.post("/rules/" + second + "/activate", "{'reason':'urgent'}").expect(200);
        String third = create(api, "/rules", "{'name':'slow','shares':" + Shop.shares("cy", "100%") + "}");
        api.post("/rules/" + third + "/reject", "{'reason':'unfair'}").expect(200);

        create(api, "/transfers", Shop.transfer("world", "buyer", "500.00"));
        create(
                api,
                "/transfers/" + create(api, "/transfers", Shop.transfer("buyer", "friend", "1.00")) + "/reversal",
                "");
        String settled = shop.sell("now", "300.31").id();
        String pending = shop.sell("slow", "100.00").id();
        shop.settle();
        create(api, "/clawbacks", "{'distribution':'" + settled + "','amount':'30.00','reason':'part'}");
        create(api, "/clawbacks", "{'distribution':'" + pending + "','amount':'10.00','reason':'part'}");
        create(api, "/clawbacks", "{'rule':'now','asset':'USD','amount':'3.00','reason':'no sale'}");

        payouts(api);
        create(api, "/adjustments", "{'payee':'bob','asset':'USD','amount':'-2.00','reason':'error'}");
        create(api, "/adjustments", "{'payee':'dee','asset':'USD','amount':'25.00','kind':'advance','reason':'tour'}");
        escrows(api, soon, later);
        credits(api, soon, later);
        create(api, "/rewards", """
                {'program':'p','period':'1','asset':'USD','amount':'9.00','scores':[{'payee':'ann','score':1},{'payee':'eve','score':2}]}""");
        create(api, "/transfers", "{'asset':'JPY','legs':[{'from':'world','to':'buyer','amount':'700'}]}");
        ledger.pass(Duration.ofDays(1));
        shop.sell("now", "12.00");
        shop.settle();
        api.post("/work/claim").expect(200);
        deals(api);
        corrections(ledger);
        create(api, "/periods", "{'name':'First'}");
        terms(ledger);
        create(api, "/periods", "{'name':'Second'}");
        catalogue(api);
    }

    /** After {@link #fill}: a run with its stored file, and approvals of it, a payout, a retry and a payout that is then cut. */
    public static void payByRail(TestLedger ledger) {
        Client api = ledger.admin();
        Shop shop = new Shop(api);
        Client second = api.as("second", "approve", "payout");
        create(
                api,
                "/rules",
                "{'name':'trio','hold':'PT0S','shares':" + Shop.shares("pia", "50%", "quin", "50%") + "}");
        String sale = shop.sell("trio", "100.00").id();
        shop.settle();

        String retried = "/payouts/" + create(api, "/payouts", "{'payee':'pia','asset':'USD','amount':'7.00'}");
        second.post(retried + "/approve").expect(200);
        api.post(retried + "/fail").expect(200);
        second.post(retried + "/retry").expect(200);
        api.post(retried + "/approve").expect(200);

        String cut = create(api, "/payouts", "{'payee':'quin','asset':'USD','method':'worker'}");
        second.post("/payouts/" + cut + "/approve").expect(200);
        create(api, "/clawbacks", "{'distribution':'" + sale + "','amount':'2.00','reason':'part'}");
        cut(ledger, cut);

        api.send("PATCH", "/payees/pia", "{'pay_to':{'rail':'paypal','email':'pia@example.com'}}")
                .expect(200);
        String run = "/payout-runs/" + create(api, "/payout-runs", "{'asset':'USD','rail':'paypal'}");
        second.post(run + "/approve").expect(200);
        api.post(run + "/export").expect(200);

        // Some damage drops the last entry, sale or audit record, so nothing may refer to those.
        shop.sell("trio", "1.00");
        api.send("PATCH", "/payees/pia", "{'name':'Pia'}").expect(200);
    }

    private static void cut(TestLedger ledger, String payout) {
        ledger.bean(Store.class)
                .change(
                        OperationClass.MONEY,
                        tx -> ledger.bean(Cuts.class)
                                .apply(tx, ledger.bean(Payouts.class).get(tx, Id.parse(payout)), Caller.SYSTEM));
    }

    /** A sale across a step, a reserve that is drawn on, and a restatement. */
    private static void terms(TestLedger ledger) {
        Client api = ledger.admin();
        String steps = "'tiers':{'by':'amount','steps':[{'from':'50','shares':" + Shop.shares("lou", "100%") + "}]}";
        create(
                api,
                "/rules",
                "{'name':'book'," + steps
                        + ",'shares':[{'payee':'max','share':'100%','reserve':{'part':'20%','for':'P90D'}}]}");
        create(api, "/distributions", "{'rule':'book','asset':'USD','amount':'40.00','quantity':4}");
        create(api, "/clawbacks", "{'rule':'book','asset':'USD','amount':'3.00','reason':'returned'}");
        create(api, "/distributions", "{'rule':'book','asset':'USD','amount':'20.00'}");
        String right = create(
                api,
                "/rules",
                "{'name':'book','restate_from':'2000-01-01T00:00:00Z'," + steps + ",'shares':"
                        + Shop.shares("max", "75%", "ned", "25%") + "}");
        api.post("/rules/" + right + "/activate", "{'reason':'mistyped'}").expect(200);
        ledger.bean(Restatements.class).finishAll();
    }

    /** An advance that is recouped and has released money, and a shared cost that is not. */
    private static void deals(Client api) {
        Shop shop = new Shop(api);
        create(api, "/rules", "{'name':'tour','hold':'PT0S','shares':" + Shop.shares("lee", "50%", "max", "50%") + "}");
        String deal = create(api, "/deals", "{'name':'Van','payee':'lee','to':'max','asset':'USD','rules':['tour']}");
        create(api, "/deals/" + deal + "/charges", "{'amount':'10.00','kind':'advance','reason':'deposit'}");
        String sale = shop.sell("tour", "100.00").id();
        shop.settle();
        api.post("/payouts/" + create(api, "/payouts", "{'payee':'lee','asset':'USD','amount':'30.00'}") + "/complete")
                .expect(200);
        create(api, "/clawbacks", "{'distribution':'" + sale + "','amount':'4.00','reason':'part'}");
        create(api, "/costs", "{'rule':'tour','asset':'EUR','amount':'9.00','to':'max','reason':'ferry'}");
    }

    private static void catalogue(Client api) {
        create(
                api,
                "/catalogue-changes",
                "{'items':[{'id':'song','aliases':['S1'],'shares':" + Shop.shares("jo", "1/3", "kit", "2/3")
                        + "},{'id':'album','contains':['song']}]}");
        for (String item : List.of("S1", "album")) {
            create(api, "/distributions", "{'item':'" + item + "','asset':'USD','amount':'0.10'}");
        }
        create(api, "/catalogue-changes", "{'items':[{'id':'song','shares':" + Shop.shares("jo", "100%") + "}]}");
        api.send("PATCH", "/payees/jo", "{'name':'Jo'}").expect(200);
    }

    /** Reversals, an undo, a void, a cut payout and a merge, with a restore before the last. */
    private static void corrections(TestLedger ledger) {
        Client api = ledger.admin();
        Shop shop = new Shop(api);
        create(api, "/rules", "{'name':'duo','hold':'PT0S','shares':" + Shop.shares("gus", "50%", "hal", "50%") + "}");
        String disputed = shop.sell("duo", "40.00").id();
        Id mistaken = Id.parse(shop.sell("duo", "8.00").id());
        shop.settle();
        String dispute = create(api, "/clawbacks", "{'distribution':'" + disputed + "','reason':'dispute'}");
        create(api, "/clawbacks/" + dispute + "/reversal", "{'reason':'won'}");
        ledger.bean(Store.class)
                .change(
                        OperationClass.MONEY,
                        tx -> ledger.bean(Undoing.class).undo(tx, Caller.SYSTEM, mistaken, "mistake"));
        String lot = create(api, "/credits", "{'payee':'gus','asset':'USD','amount':'7.00'}");
        api.post("/credits/" + lot + "/void", "{'reason':'mistake'}").expect(200);

        String cut = create(api, "/payouts", "{'payee':'hal','asset':'USD','method':'worker'}");
        create(
                api,
                "/clawbacks",
                "{'distribution':'" + disputed + "','parts':[{'payee':'hal','amount':'5.00'}],'reason':'goods'}");
        cut(ledger, cut);

        ledger.bean(Restorations.class).mark(Caller.SYSTEM, "Restored.", new Id(0));
        api.post("/payouts/resume").expect(200);
        api.send("PATCH", "/payees/ivy", "{}").expect(200);
        api.post("/payees/gus/merge", "{'into':'ivy','reason':'one person'}").expect(200);
    }

    private static void payouts(Client api) {
        String body = "{'payee':'ann','asset':'USD','amount':'10.00','fee':'1.00'}";
        api.post("/payouts/" + create(api, "/payouts", body) + "/complete").expect(200);
        String returned = "/payouts/" + create(api, "/payouts", body);
        api.post(returned + "/complete").expect(200);
        api.post(returned + "/return", "{'reason':'closed'}").expect(200);
        api.post(returned + "/retry").expect(200);
        api.post("/payouts/" + create(api, "/payouts", body) + "/cancel").expect(200);
        create(api, "/payouts", "{'payee':'bob','asset':'USD','amount':'5.00','method':'worker'}");
        create(api, "/payouts", "{'payee':'bob','asset':'USD','amount':'6.00','method':'worker'}");
    }

    private static void escrows(Client api, String soon, String later) {
        String escrow = "{'asset':'USD','amount':'20.00','from':'buyer',";
        create(api, "/escrows", escrow + "'to':'seller','expires_at':'" + later + "'}");
        create(api, "/escrows", escrow + "'to':'seller','expires_at':'" + soon + "'}");
        for (String target : List.of("'to':'seller'}", "'rule':'now'}")) {
            api.post("/escrows/" + create(api, "/escrows", escrow + target) + "/release", "{'amount':'15.00'}")
                    .expect(200);
        }
    }

    private static void credits(Client api, String soon, String later) {
        for (String expiry : List.of(soon, later)) {
            create(api, "/credits", "{'payee':'fay','asset':'USD','amount':'10.00','expires_at':'" + expiry + "'}");
        }
        String sale = create(api, "/distributions", "{'rule':'now','asset':'USD','amount':'13.00','payer':'fay'}");
        create(api, "/clawbacks", "{'distribution':'" + sale + "','amount':'4.00','reason':'part'}");
    }

    private static String create(Client api, String path, String json) {
        return api.post(path, json).expect(201).id();
    }
}
