package io.gptree.io.parquet;

import io.gptree.io.file.BinaryFile;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group, each read from the file when it is needed. */
final class Pages implements PageReader {
    /** A header's length is not written. It is short, unless its statistics hold long values. */
    private static final int FIRST_GUESS = 1 << 10;

    private final BinaryFile file;
    private final ColumnMetaData chunk;
    private long position;
    private long valuesRead;

    Pages(BinaryFile file, ColumnMetaData chunk) {
        this.file = file;
        this.chunk = chunk;
        long dictionary = chunk.getDictionary_page_offset();
        this.position =
                dictionary > 0 && dictionary < chunk.getData_page_offset() ? dictionary : chunk.getData_page_offset();
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getNum_values();
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        try {
            long start = position;
            PageHeader header = readHeader();
            if (header.getType() != PageType.DICTIONARY_PAGE) {
                position = start;
                return null;
            }
            int count = header.getDictionary_page_header().getNum_values();
            if (count > header.getUncompressed_page_size() || count > InputLimits.MAX_RECORD_BYTES / Long.BYTES) {
                throw new IOException("a dictionary claims " + count + " values");
            }
            return new DictionaryPage(
                    decompress(readBody(header), header),
                    count,
                    encoding(header.getDictionary_page_header().getEncoding()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public @Nullable DataPage readPage() {
        try {
            while (valuesRead < chunk.getNum_values()) {
                PageHeader header = readHeader();
                byte[] body = readBody(header);
                DataPage page = header.getType() == PageType.DATA_PAGE
                        ? version1(header, body)
                        : header.getType() == PageType.DATA_PAGE_V2 ? version2(header, body) : null;
                if (page != null && page.getValueCount() > 0) {
                    valuesRead += page.getValueCount();
                    return page;
                }
            }
            return null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private DataPage version1(PageHeader header, byte[] body) throws IOException {
        DataPageHeader data = header.getData_page_header();
        return new DataPageV1(
                decompress(body, header),
                data.getNum_values(),
                header.getUncompressed_page_size(),
                null,
                encoding(data.getRepetition_level_encoding()),
                encoding(data.getDefinition_level_encoding()),
                encoding(data.getEncoding()));
    }

    /** Here the levels come first, and are never compressed. */
    private DataPage version2(PageHeader header, byte[] body) throws IOException {
        DataPageHeaderV2 data = header.getData_page_header_v2();
        int repetitions = data.getRepetition_levels_byte_length();
        int definitions = data.getDefinition_levels_byte_length();
        int levels = Objects.checkFromIndexSize(repetitions, definitions, body.length) + definitions;
        byte[] values = Codecs.decompress(
                data.isIs_compressed() ? chunk.getCodec() : CompressionCodec.UNCOMPRESSED,
                Arrays.copyOfRange(body, levels, body.length),
                header.getUncompressed_page_size() - levels);
        return DataPageV2.uncompressed(
                data.getNum_rows(),
                data.getNum_nulls(),
                data.getNum_values(),
                BytesInput.from(body, 0, repetitions),
                BytesInput.from(body, repetitions, definitions),
                encoding(data.getEncoding()),
                BytesInput.from(values),
                null);
    }

    private BytesInput decompress(byte[] body, PageHeader header) throws IOException {
        return BytesInput.from(Codecs.decompress(chunk.getCodec(), body, header.getUncompressed_page_size()));
    }

    private PageHeader readHeader() throws IOException {
        for (long guess = FIRST_GUESS; ; guess *= 16) {
            int length = (int) Math.min(Math.min(guess, InputLimits.MAX_RECORD_BYTES), file.size() - position);
            InputStream in = ParquetFile.streamOf(file.read(position, length));
            try {
                PageHeader header = Util.readPageHeader(in);
                position += length - in.available();
                return header;
            } catch (IOException e) {
                if (length < guess) {
                    throw new IOException("the header of a page is damaged", e);
                }
            }
        }
    }

    private byte[] readBody(PageHeader header) throws IOException {
        if (header.getUncompressed_page_size() > InputLimits.MAX_RECORD_BYTES) {
            throw new InputException(file.name + ": a page of column '" + String.join(".", chunk.getPath_in_schema())
                    + "' is " + InputLimits.over(InputLimits.MAX_RECORD_BYTES));
        }
        ByteBuffer bytes = file.read(position, header.getCompressed_page_size());
        byte[] body = new byte[bytes.limit()];
        bytes.get(body);
        position += body.length;
        if (header.isSetCrc()) {
            CRC32 checksum = new CRC32();
            checksum.update(body);
            if ((int) checksum.getValue() != header.getCrc()) {
                throw new IOException("the checksum of a page does not match");
            }
        }
        return body;
    }

    private static Encoding encoding(org.apache.parquet.format.Encoding encoding) {
        return Encoding.valueOf(encoding.name());
    }
}
