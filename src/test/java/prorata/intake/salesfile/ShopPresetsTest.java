package prorata.intake.salesfile;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.TestLedger;

/** Made-up rows in the layouts of shops and payment providers. A bar stands for a tab. */
class ShopPresetsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String ORDERS =
            "Name,Financial Status,Currency,Subtotal,Created at,Lineitem quantity,Lineitem price,Lineitem discount\n";

    @Test
    void shopifyPaymentsTakesChargesAndWhatUndoesThem() {
        assertThat(read("shopify_payments", """
                Transaction Date,Type,Order,Payout Status,Amount,Fee,Net,Currency
                2025-03-03 10:00:00 -0500,charge,#101,paid,41.60,1.50,40.10,USD
                2025-03-04 10:00:00 -0500,chargeback,#101,paid,-41.60,15.00,-56.60,USD
                2025-03-05 10:00:00 -0500,adjustment,,paid,-3.00,0.00,-3.00,USD
                2025-03-06 10:00:00 -0500,chargeback won,#101,pending,41.60,-15.00,56.60,USD
                """).amounts()).isEqualTo("40.10 -56.60 56.60");
    }

    @Test
    void aShopifyOrdersSubtotalIsDividedAmongItsLinesToTheCent() {
        Reading reading = read("shopify_orders", ORDERS + """
                #1,paid,CAD,20.00,2025-05-01 10:00:00 +0000,1,10.00,0.00
                #1,,,,2025-05-01 10:00:00 +0000,2,5.00,0.00
                #1,,,,2025-05-01 10:00:00 +0000,1,4.00,4.00
                #1,,,,2025-05-01 10:00:00 +0000,1,10.00,0.00
                #2,pending,CAD,9.00,2025-05-02 10:00:00 +0000,1,4.00,0.00
                #2,,,,2025-05-02 10:00:00 +0000,1,5.00,0.00
                #3,paid,CAD,0.00,2025-05-03 10:00:00 +0000,1,35.00,0.00
                #4,partially_refunded,JPY,1000,2025-05-04 10:00:00 +0000,3,400,0
                """);
        assertThat(reading.amounts()).isEqualTo("6.67 6.66 6.67 1000");
        assertThat(reading.described().get(1)).isEqualTo("6.66 CAD 2025-05-01T10:00:00Z #1 - - 2");
        assertThat(read("shopify_orders", ORDERS + "#5,paid,CAD,,2025-05-01,1,10.00,0.00\n")
                        .faults())
                .singleElement()
                .asString()
                .contains("'#5'", "'Subtotal'");
    }

    @Test
    void etsyIsAfterItsFeesAndTaxAndFindsTheOrderInTheText() {
        assertThat(read("etsy", """
                Date,Type,Title,Info,Currency,Amount,Fees & Taxes,Net,Tax Details
                "May 2, 2025",Deposit,$20.00 sent to your bank account,,USD,--,--,--,--
                "May 1, 2025",Shipping,USPS shipping label,Label #9,USD,--,-$6.05,-$6.05,--
                "May 1, 2025",Fee,Listing fee,Listing #8,USD,--,-$0.20,-$0.20,--
                "May 1, 2025",Tax,Sales tax paid by buyer,Order #7,USD,--,-$2.10,-$2.10,--
                "May 1, 2025",Sale,Payment for Order #7,,USD,$32.10,--,$32.10,--
                """).described())
                .containsExactly(
                        "-0.20 USD 2025-05-01 - - - -", "-2.10 USD 2025-05-01 7 - - -", "32.10 USD 2025-05-01 7 - - -");
    }

    @Test
    void amazonsSettlementHasItsCurrencyInTheFirstRowAndComesInTwoLayouts() {
        assertThat(read("amazon_settlement", """
                settlement-id|total-amount|currency|transaction-type|order-id|marketplace-name|amount|posted-date|posted-date-time
                1|-22,00|EUR||||||
                1|||Order|302-1|Amazon.de|20,00|14.03.2025|14.03.2025 09:00:00 UTC
                1|||Order|302-1|Amazon.de|-3,00|14.03.2025|14.03.2025 09:00:00 UTC
                1|||other-transaction|||-39,00|15.03.2025|15.03.2025 09:00:00 UTC
                """).described())
                .containsExactly(
                        "20.00 EUR 2025-03-14T09:00:00Z 302-1 Amazon.de - -",
                        "-3.00 EUR 2025-03-14T09:00:00Z 302-1 Amazon.de - -");
        assertThat(read("amazon_settlement", """
                settlement-id|currency|transaction-type|order-id|shipment-fee-amount|order-fee-amount|posted-date|price-amount|item-related-fee-amount|misc-fee-amount|other-fee-amount|promotion-amount|direct-payment-amount|other-amount
                1|CAD||||||||||||
                1||Order|702-1|||2025-08-30T15:11:22+00:00|||||||
                1||Order|702-1|||2025-08-30T15:11:22+00:00|60.00||||||
                1||Order|702-1|||2025-08-30T15:11:22+00:00||-9.00|||||
                1||Refund|702-2|||2025-08-30T15:11:22+00:00|||||5.90||
                1||Storage Fee||||2025-08-30T15:11:22+00:00|||||||-16.00
                """).amounts()).isEqualTo("60.00 -9.00 5.90");
    }

    @Test
    void adyenIsCreditLessDebitWithoutPayouts() {
        assertThat(read("adyen", """
                Psp Reference,Merchant Reference,Creation Date,TimeZone,Type,Net Currency,Net Debit (NC),Net Credit (NC)
                8800000000000001,A-1,2025-01-05 10:00:00,CET,Settled,EUR,,31.1
                8800000000000002,A-2,2025-01-05 11:00:00,CET,Refunded,EUR,8,
                ,,2025-01-06 10:00:00,CET,MerchantPayout,EUR,23.1,
                """).described())
                .containsExactly(
                        "31.10 EUR 2025-01-05T09:00:00Z A-1 - - -", "-8.00 EUR 2025-01-05T10:00:00Z A-2 - - -");
    }

    @Test
    void payPalInEachLanguageIsOneFeed() {
        Reading french = read("paypal", """
                Date,Heure,Fuseau horaire,Type,État,Devise,Avant commission,Net,Numéro de transaction,Numéro de la transaction de référence
                01/02/2025,10:00:00,CET,Paiement Express Checkout,Terminé,EUR,"1 200,00","1 169,77",F1,
                02/02/2025,10:00:00,CET,Paiement Express Checkout,En attente,EUR,"5,00","5,00",F2,
                03/02/2025,10:00:00,CET,Remboursement de paiement,Terminé,EUR,"-9,00","-9,00",F3,F1
                """);
        assertThat(french.described())
                .containsExactly(
                        "1169.77 EUR 2025-02-01T09:00:00Z F1 - - -", "-9.00 EUR 2025-02-03T09:00:00Z F3 - - -");
        assertThat(french.rows().get(1).refundOf()).isEqualTo("F1");
        assertThat(french.file().layout().isAfterKeptFees()).isTrue();
        assertThat(read("paypal", """
                Fecha,Hora,Zona horaria,Descripción,Divisa,Bruto,Neto,Id. de transacción,Id. de factura
                2/1/2025,11:00:00,Europe/Berlin,Pago estándar,EUR,"49,00","47,50",S1,R-1
                3/1/2025,11:00:00,Europe/Berlin,Pago con Pago exprés,EUR,"-28,00","-28,00",S2,
                """).described()).containsExactly("47.50 EUR 2025-01-02T10:00:00Z R-1 - - -");
    }

    @Test
    void payPalsChargebackFeeIsSharedButNotTakenOutOfItsSale() {
        Reading reading = read("paypal", """
                Date,Type,Status,Currency,Gross,Net,Transaction ID,Reference Txn ID
                2025-01-01,PayPal Here Payment,Completed,USD,10,9,P1,
                2025-01-02,Instant Payment Review (IPR) reversal,Completed,USD,-10,-9,P2,P1
                2025-01-03,Chargeback Fee,Completed,USD,-20,-20,P3,P1
                2025-01-04,Reimbursement of Chargeback,Completed,USD,10,10,P4,P1
                """);
        assertThat(reading.amounts()).isEqualTo("9.00 -9.00 -20.00 10.00");
        assertThat(reading.rows().stream().map(SalesRow::refundOf)).containsExactly(null, "P1", null, null);
    }

    @Test
    void stripeTakesAPlatformsEarningsAndLinksRowsByTheirCharge() {
        Reading reading = read("stripe", """
                balance_transaction_id,currency,net,reporting_category,charge_id
                txn_1,usd,2.00,platform_earning,ch_1
                txn_2,usd,-0.50,platform_earning_refund,ch_1
                txn_3,usd,-9.00,transfer,
                """);
        assertThat(reading.amounts()).isEqualTo("2.00 -0.50");
        assertThat(reading.rows().stream().map(SalesRow::link)).containsExactly("ch_1", "ch_1");
    }

    private static Reading read(String preset, String file) {
        Reading reading = Reading.of(LEDGER, "", file.replace('|', '\t'));
        assertThat(reading.file().layout().presetName()).isEqualTo(preset);
        return reading;
    }
}
