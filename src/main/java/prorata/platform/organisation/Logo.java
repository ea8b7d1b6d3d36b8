package prorata.platform.organisation;

/** A PNG or JPEG that has been read to its end. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and a copy for each statement would be waste.
public record Logo(String mediaType, byte[] content) {
    public static final String PNG = "image/png";
    public static final String JPEG = "image/jpeg";
    public static final int MAX_BYTES = 512 << 10;
    /** In width, and in height. */
    public static final int MAX_PIXELS = 2000;
}
