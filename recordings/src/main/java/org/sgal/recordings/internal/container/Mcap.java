package org.sgal.recordings.internal.container;

/** The constants of MCAP. */
final class Mcap {
    /** The first and the last bytes of a file. */
    static final String MAGIC = "\u0089MCAP0\r\n";

    static final int HEADER = 0x01;
    static final int FOOTER = 0x02;
    static final int SCHEMA = 0x03;
    static final int CHANNEL = 0x04;
    static final int MESSAGE = 0x05;
    static final int CHUNK = 0x06;
    static final int MESSAGE_INDEX = 0x07;
    static final int CHUNK_INDEX = 0x08;
    static final int ATTACHMENT = 0x09;
    static final int STATISTICS = 0x0b;
    static final int DATA_END = 0x0f;

    /** A record's opcode and length. */
    static final int PREFIX_BYTES = 9;

    /** The offsets of the summary and of its own index, and its CRC. */
    static final int FOOTER_BODY_BYTES = 20;

    private Mcap() {}
}
