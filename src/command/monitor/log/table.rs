//! A log as spreadsheets save it.

use std::io::{self, Cursor, Read};

use anyhow::{Context, anyhow, bail, ensure};
use csv::{ByteRecord, Reader, ReaderBuilder};
use encoding_rs_io::DecodeReaderBytes;

use super::decimal::{Decimal, Mark};

const DELIMITERS: [u8; 3] = *b",;\t";
/// The header is looked for in this many bytes at the start.
const HEAD: u64 = 1 << 18;
/// A quotation mark that is never closed must not fill the memory.
const LONGEST_ROW: u64 = 1 << 24;

pub(super) struct Table {
    rows: Rows<io::Take<Box<dyn Read>>>,
    columns: Vec<Column>,
    /// The number of cells in the header.
    width: usize,
    mark: Option<Mark>,
    /// The mark that groups thousands where this delimiter is usual, until a number shows that it does not.
    suspect: Option<Mark>,
    /// The first cell that may have such groups.
    doubtful: Option<String>,
    cells: Vec<Decimal>,
}

struct Column {
    heading: String,
    place: usize,
}

pub(super) struct Row<'a> {
    /// As a spreadsheet shows it.
    pub(super) number: u64,
    /// One for each heading that was asked for.
    pub(super) cells: &'a [Decimal],
}

/// A row that may be the header.
struct Header {
    delimiter: u8,
    number: u64,
    cells: Vec<String>,
}

impl Table {
    pub(super) fn new(bytes: Box<dyn Read>, headings: Vec<String>) -> anyhow::Result<Table> {
        let mut text = LineFeeds { bytes: DecodeReaderBytes::new(bytes), last: b'\n' };
        let mut head = Vec::new();
        text.by_ref().take(HEAD).read_to_end(&mut head)?;
        let header = Header::among(&head, &headings).with_context(|| {
            format!("it has no header; that needs the columns `{}`", headings.join("`, `"))
        })?;
        let columns = header.columns(headings)?;
        let whole: Box<dyn Read> = Box::new(Cursor::new(head).chain(text));
        let mut rows = Rows::new(whole.take(LONGEST_ROW), header.delimiter);
        while rows.advance()?.is_some_and(|number| number < header.number) {}
        let cells = vec![Decimal::default(); columns.len()];
        let suspect = Some(if header.delimiter == b';' { Mark::Point } else { Mark::Comma });
        let width = header.cells.len();
        Ok(Table { rows, columns, width, mark: None, suspect, doubtful: None, cells })
    }

    /// Fails if the numbers so far can be read in two ways.
    pub(super) fn check_mark(&self) -> anyhow::Result<()> {
        match self.doubtful.as_ref().filter(|_| self.suspect.is_some()) {
            Some(cell) => bail!(
                "{cell} may have a decimal mark or a separator of thousands; save the file without such separators, \
                 or with another number of decimals"
            ),
            None => Ok(()),
        }
    }

    /// The next row that is not blank.
    pub(super) fn next_row(&mut self) -> anyhow::Result<Option<Row<'_>>> {
        let number = loop {
            self.rows.reader.get_mut().set_limit(LONGEST_ROW);
            let Some(number) = self.rows.advance()? else { return Ok(None) };
            let is_cut = self.rows.reader.get_ref().limit() == 0;
            ensure!(!is_cut, "row {number} does not end; is a quotation mark missing?");
            if !self.rows.record.as_slice().trim_ascii().is_empty() {
                break number;
            }
        };
        let record = &self.rows.record;
        if record.iter().skip(self.width).any(|cell| !cell.trim_ascii().is_empty()) {
            bail!("row {number} has {} cells, and the header has {}", record.len(), self.width);
        }
        for (Column { heading, place }, value) in self.columns.iter().zip(&mut self.cells) {
            let cell = String::from_utf8_lossy(record.get(*place).unwrap_or_default());
            value.read(cell.trim(), &mut self.mark).map_err(|fault| {
                let shown = String::from_iter(cell.trim().chars().take(40));
                let shown =
                    if shown.is_empty() { "the cell".to_owned() } else { format!("`{shown}`") };
                anyhow!("row {number}, column `{heading}`: {shown} {fault}")
            })?;
            if self.mark == self.suspect && self.mark.is_some() {
                match value.shows_its_mark() {
                    Some(true) => self.suspect = None,
                    Some(false) if self.doubtful.is_none() => {
                        self.doubtful =
                            Some(format!("row {number}, column `{heading}`: `{}`", cell.trim()));
                    }
                    _ => {}
                }
            }
        }
        Ok(Some(Row { number, cells: &self.cells }))
    }
}

impl Header {
    /// The first of the rows that have most of the headings, under any delimiter.
    fn among(head: &[u8], headings: &[String]) -> Option<Header> {
        let (mut best, mut most) = (None, 0);
        for delimiter in DELIMITERS {
            let mut rows = Rows::new(head, delimiter);
            while most < headings.len()
                && let Ok(Some(number)) = rows.advance()
            {
                let name = |cell| String::from_utf8_lossy(cell).trim().trim_matches('"').to_owned();
                let cells = Vec::from_iter(rows.record.iter().map(name));
                let count = headings.iter().filter(|heading| cells.contains(heading)).count();
                if count > most {
                    (best, most) = (Some(Header { delimiter, number, cells }), count);
                }
            }
        }
        best
    }

    fn columns(&self, headings: Vec<String>) -> anyhow::Result<Vec<Column>> {
        let (mut columns, mut missing, number) = (Vec::new(), Vec::new(), self.number);
        for heading in headings {
            let mut places = (0..self.cells.len()).filter(|&place| self.cells[place] == heading);
            match (places.next(), places.next()) {
                (Some(place), None) => columns.push(Column { heading, place }),
                (None, _) => missing.push(heading),
                _ => bail!("the header in row {number} has the column `{heading}` twice"),
            }
        }
        ensure!(
            missing.is_empty(),
            "the header in row {number} has no column `{}`",
            missing.join("`, `")
        );
        Ok(columns)
    }
}

/// The records of a text in which each line ends with a line feed.
struct Rows<R> {
    reader: Reader<R>,
    record: ByteRecord,
    /// The line feeds inside cells so far, which start no row.
    quoted_lines: u64,
}

impl<R: Read> Rows<R> {
    fn new(text: R, delimiter: u8) -> Self {
        let reader = ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text);
        Rows { reader, record: ByteRecord::new(), quoted_lines: 0 }
    }

    /// Reads a record, and gives the number of its row.
    fn advance(&mut self) -> anyhow::Result<Option<u64>> {
        if !self.reader.read_byte_record(&mut self.record)? {
            return Ok(None);
        }
        self.quoted_lines +=
            self.record.as_slice().iter().filter(|&&byte| byte == b'\n').count() as u64;
        // A record's own position is before the empty lines that precede it.
        Ok(Some(self.reader.position().line().saturating_sub(1 + self.quoted_lines)))
    }
}

/// Ends each line with a line feed and nothing else, the last one too.
struct LineFeeds<R> {
    bytes: R,
    last: u8,
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut kept = 0;
        while kept == 0 && !buffer.is_empty() {
            let count = self.bytes.read(buffer)?;
            if count == 0 {
                buffer[0] = b'\n';
                return Ok(usize::from(!matches!(
                    std::mem::replace(&mut self.last, b'\n'),
                    b'\n' | b'\r'
                )));
            }
            for place in 0..count {
                let byte = buffer[place];
                if (std::mem::replace(&mut self.last, byte), byte) != (b'\r', b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
            }
        }
        Ok(kept)
    }
}
