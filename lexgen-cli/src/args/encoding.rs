//! Reads the value of `--encoding`.

use encoding_rs::Encoding;

pub fn parse(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("unknown encoding; some known ones are utf-16le, windows-1252, shift_jis, gbk and euc-kr")
}
