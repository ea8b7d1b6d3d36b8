package prorata.ledger.deal;

import java.math.BigDecimal;
import java.util.List;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;

/** The steps of a story about deals, in USD, among payees that no other test has. */
public final class Label {
    public final String artist = Shop.unique("artist");
    public final String producer = Shop.unique("producer");
    public final String label = Shop.unique("label");
    public final Shop shop;
    private final Client api;

    public Label(Client api) {
        this.api = api;
        this.shop = new Shop(api);
    }

    /** A new item with no hold, from pairs of payee and share. */
    public String item(String group, String... payeesAndShares) {
        String id = Shop.unique("item");
        api.post(
                        "/catalogue-changes",
                        "{'items':[{'id':'" + id + "','group':'" + group + "','hold':'PT0S','shares':"
                                + Shop.shares(payeesAndShares) + "}]}")
                .expect(201);
        return id;
    }

    /** One that is all the artist's. */
    public String solo() {
        return item(Shop.unique("group"), artist, "100%");
    }

    /** Artist 50%, producer 10%, label 40%. */
    public String album() {
        return item(Shop.unique("group"), artist, "50%", producer, "10%", label, "40%");
    }

    /** @param fields more of the request, each followed by a comma */
    public Answer propose(String fields) {
        return api.post(
                "/deals",
                "{" + fields + "'name':'First album','payee':'" + artist + "','to':'" + label + "','asset':'USD'}");
    }

    /** A deal of the artist's on one item, charged with an advance. */
    public String advance(String item, String amount) {
        String deal = propose("'items':['" + item + "'],").expect(201).id();
        charge(deal, amount).expect(201);
        return deal;
    }

    public Answer charge(String deal, String amount) {
        return api.post(
                "/deals/" + deal + "/charges", "{'amount':'" + amount + "','kind':'advance','reason':'On signing'}");
    }

    /** @param field item, group or rule */
    public Answer cost(String field, String name, String amount) {
        return api.post(
                "/costs",
                "{'" + field + "':'" + name + "','asset':'USD','amount':'" + amount + "','to':'" + label
                        + "','reason':'Mastering'}");
    }

    /** Sells and settles, and gives the sale's id. */
    public String earn(String item, String amount) {
        return earn(item, amount, "USD");
    }

    public String earn(String item, String amount, String asset) {
        String sale = api.post(
                        "/distributions", "{'item':'" + item + "','asset':'" + asset + "','amount':'" + amount + "'}")
                .expect(201)
                .id();
        shop.settle();
        return sale;
    }

    public String refund(String sale, String amount) {
        return shop.refund(sale, "'amount':'" + amount + "',").expect(201).id();
    }

    /** Holds a payout for the artist, and gives its path. */
    public String hold(String fields) {
        return "/payouts/"
                + api.post("/payouts", "{" + fields + "'payee':'" + artist + "','asset':'USD'}")
                        .expect(201)
                        .id();
    }

    /** Pays out all that the artist has, and gives the payout's path. */
    public String payOut() {
        String payout = hold("");
        api.post(payout + "/complete").expect(200);
        return payout;
    }

    /** Available less debt. */
    public String owed(String payee) {
        return new BigDecimal(shop.balance(payee, "available"))
                .subtract(new BigDecimal(shop.balance(payee, "debt")))
                .toPlainString();
    }

    public String total(String deal, String field) {
        return api.get("/deals/" + deal).expect(200).at("/" + field);
    }

    /** What the artist is owed, and what is unrecouped. */
    public List<String> standing(String deal) {
        return List.of(owed(artist), total(deal, "unrecouped"));
    }
}
