//! The four texts that jobs and regexes run on: seeded ones, or real ones from a folder.

use std::error::Error;
use std::fs;
use std::path::Path;

use crate::inputs::{self, Gen};

const RUSSIAN: &str = "я не что в и ты это на с он вы да как мы мне а меня у нет так но то все тебя его она \
    за о тебе если они бы же ну здесь к из есть чтобы для хорошо когда вас только по вот просто был знаю нас \
    было от может кто будет почему вам их очень могу уже спасибо хочу нам быть или сейчас где мой там ничего \
    этого мистер ещё надо сегодня работает говорить происходит действительно пожалуйста человек возможно \
    посмотреть совершенно обязательно щенок жизнь фильм цель съезд";
const RUSSIAN_NAMES: [&str; 8] =
    ["Москва", "Париж", "Лондон", "доктор", "полиция", "Джон", "Доктор", "капитан"];

const CHINESE: &str = "我 的 你 是 了 不 我们 这 一 他 什么 在 有 个 好 来 人 那 要 会 就 没 到 说 吗 为 想 能 上 去 \
    知道 她 很 看 可以 得 过 吧 还 对 里 都 事 孩子 生活 时间 样 也 和 下 真 现在 做 大 啊 怎么 出 点 起 天 把 开 \
    让 给 但是 谢谢 只 些 如果 家 后 儿 多 意思 别 所以 话 小 自己 回 然后 发 见 心 走 定 听 觉得 太 该 当 已经 先生";
const CHINESE_NAMES: [&str; 8] = ["北京", "上海", "伦敦", "医生", "警察", "纽约", "律师", "总统"];
const ENGLISH_NAMES: [&str; 8] =
    ["London", "Paris", "doctor", "police", "John", "Doctor", "captain", "something"];

pub(crate) struct Texts {
    pub(crate) english: String,
    pub(crate) russian: String,
    pub(crate) chinese: String,
    /// Lines of fifteen fields between semicolons.
    pub(crate) records: String,
}

/// Short lines, as people speak. Early words are the commoner, and one in 400 is a name.
fn dialogue(
    size: usize,
    words: &'static str,
    names: [&'static str; 8],
    [space, comma]: [&'static str; 2],
) -> String {
    let words: Vec<_> = words.split(' ').collect();
    let word = |g: &mut Gen| match (g.int(0, 399), g.int(0, words.len() - 1)) {
        (0, _) => g.pick(&names),
        (_, most) => words[g.int(most / 2, most)],
    };
    let line = |g: &mut Gen| {
        let mut first = word(g).chars();
        let first: String =
            first.next().into_iter().flat_map(char::to_uppercase).chain(first).collect();
        let rest = g.some(0, 9, |g| match g.int(0, 24) {
            0 | 1 => format!("{comma}{}", word(g)),
            2 if space == " " => format!("'{}", word(g)),
            _ => format!("{space}{}", word(g)),
        });
        format!(
            "{}{first}{rest}{}",
            g.pick(&["", "", "", "- "]),
            g.pick(&[".", ".", ".", ".", "?", "?", "!", "..."])
        )
    };
    String::from_utf8_lossy(&inputs::lines(words.len() as u64, size, line)).into()
}

impl Texts {
    /// Each of about `size` bytes.
    pub(crate) fn seeded(size: usize) -> Self {
        let record = |g: &mut Gen| {
            let (name, category) = (
                g.some(2, 5, |g| g.noun().to_uppercase() + " "),
                g.pick(&["Lu", "Ll", "Lo", "So"]),
            );
            format!(
                "{:04X};{};{category};0;L;;;;;N;;;;{};",
                g.int(0, 0xffff),
                name.trim(),
                g.some(0, 1, |g| g.digits(4, 4))
            )
        };
        Self {
            english: dialogue(size, inputs::WORDS, ENGLISH_NAMES, [" ", ", "]),
            russian: dialogue(size, RUSSIAN, RUSSIAN_NAMES, [" ", ", "]),
            chinese: dialogue(size, CHINESE, CHINESE_NAMES, ["", "，"]),
            records: String::from_utf8_lossy(&inputs::lines(11, size, record)).into(),
        }
    }

    pub(crate) fn read(folder: &Path) -> Result<Self, Box<dyn Error>> {
        let read = |name: &str| {
            let path = folder.join(name);
            let text = fs::read_to_string(&path)
                .map_err(|error| format!("cannot read `{}`: {error}", path.display()))?;
            // The peers take every line to end in a bare line feed.
            Ok::<_, String>(
                text.trim_start_matches('\u{feff}').lines().flat_map(|line| [line, "\n"]).collect(),
            )
        };
        Ok(Self {
            english: read("en.txt")?,
            russian: read("ru.txt")?,
            chinese: read("zh.txt")?,
            records: read("unicode-data.txt")?,
        })
    }
}
