package org.tanfit.formats.workbook;

import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.tanfit.formats.text.Limits;

/** One XML part of a workbook as a stream of elements. It bounds all that the parser holds, and reads no DTD. */
final class XmlPart implements AutoCloseable {
    /** SpreadsheetML has fewer than a thousand names; the parser keeps each that it meets. */
    private static final int MOST_NAMES = 10_000;

    private static final String CURE = "save the sheet as CSV";

    private final InputStream in;
    private final XMLStreamReader xml;
    private final Set<String> names = new HashSet<>();
    private long bytesInEvent;
    private int depth;

    /** {@code unpacked} is told of the bytes as they are read. */
    XmlPart(InputStream content, LongConsumer unpacked) throws IOException, XMLStreamException {
        in = content;
        var counted = new FilterInputStream(content) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                bytesInEvent += Math.max(0, count);
                Limits.require(bytesInEvent, Limits.LINE_BYTES, "bytes in one tag", CURE);
                unpacked.accept(Math.max(0, count));
                return count;
            }
        };
        // Decoded here, as the parser would print its own message about a bad byte.
        var text = new BufferedReader(new InputStreamReader(counted, StandardCharsets.UTF_8));
        text.mark(1);
        if (text.read() != '\ufeff') {
            text.reset();
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        // Newer JDKs count each &amp; towards limits that are meant for a DTD's entities.
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
        xml = factory.createXMLStreamReader(text);
    }

    /** Moves to the start of the next element; false at the end of the part. */
    boolean nextElement() throws XMLStreamException {
        return nextWithin(0);
    }

    /** Moves to the next element inside the one at this depth; false at that one's end. */
    boolean nextWithin(int outer) throws XMLStreamException {
        while (xml.hasNext() && depth >= outer) {
            if (advance() == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
        }
        return false;
    }

    private int advance() throws XMLStreamException {
        bytesInEvent = 0;
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
            Limits.require(++depth, Limits.NESTING, "levels of elements", CURE);
            names.add(xml.getLocalName());
            for (int k = 0; k < xml.getAttributeCount(); k++) {
                names.add(xml.getAttributePrefix(k));
                names.add(xml.getAttributeLocalName(k));
            }
        } else if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        } else if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
            names.add(xml.getPITarget());
        } else if (event == XMLStreamConstants.DTD) {
            throw new XMLStreamException("a DTD");
        }
        Limits.require(names.size(), MOST_NAMES, "names of elements", CURE);
        return event;
    }

    int depth() {
        return depth;
    }

    /** The element's name, without a prefix. */
    String name() {
        return local(xml.getLocalName());
    }

    private static String local(String name) {
        return name.substring(name.indexOf(':') + 1);
    }

    /** An attribute with any prefix, or empty. */
    String attribute(String name) {
        for (int k = 0; k < xml.getAttributeCount(); k++) {
            if (local(xml.getAttributeLocalName(k)).equals(name)) {
                return Objects.requireNonNullElse(xml.getAttributeValue(k), "");
            }
        }
        return "";
    }

    /** The text up to the element's end, without phonetic runs. */
    String text() throws XMLStreamException {
        var text = new StringBuilder();
        int own = depth;
        boolean wanted = name().equals("v") || name().equals("t");
        int phonetic = Integer.MAX_VALUE;
        while (depth >= own) {
            int event = advance();
            if (event == XMLStreamConstants.START_ELEMENT) {
                phonetic = name().equals("rPh") ? depth : depth <= phonetic ? Integer.MAX_VALUE : phonetic;
                wanted = name().equals("t") && depth < phonetic;
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                wanted = false;
            } else if (wanted && (xml.isCharacters() || event == XMLStreamConstants.CDATA)) {
                text.append(xml.getText());
                Limits.require(text.length(), Limits.LINE_BYTES, "characters in one cell", CURE);
            }
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
