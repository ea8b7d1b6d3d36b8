/**
 * Hands letters to the operator's SMTP server. It owns no table: whoever must not lose a letter queues it. Off
 * loopback nothing travels without verified TLS, the password is never shown, and no text can add a header. The mail
 * library is loaded by the first letter.
 */
@NullMarked
package prorata.platform.mail;

import org.jspecify.annotations.NullMarked;
