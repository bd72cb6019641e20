//! Endings of Russian names and of Latin words.

use super::{Texts, cut, fill, replace, skip};

pub(super) fn patronymic_text(texts: &Texts) -> String {
    let words = |list: &'static str| list.split(' ').collect::<Vec<_>>();
    let surnames = words(
        "Иванов Смирнов Кузнецов Попов Васильев Соколов Новиков Фёдоров Лебедев Ковалёв Ильин \
         Никитин Птицын Вишневский Троицкий Донской Шевченко Ким Черных Мельник",
    );
    let fathers = words(
        "Александр Сергей Андрей Алексей Дмитрий Владимир Иван Михаил Николай Евгений Юрий Игорь \
         Олег Виктор Павел Пётр Максим Василий Георгий Илья Никита Лев Яков Леонтий Франц Роман",
    );
    let sons = words("Артём Лев Марк Иван Матвей Даниил Тимофей Кирилл Егор Александр");
    let daughters = words("Анна София Мария Ева Виктория Полина Алиса Варвара Дарья Екатерина");
    fill(1508, texts, |g| {
        let (names, sex) = if g.int(0, 1) == 0 { (&sons, "м") } else { (&daughters, "ж") };
        format!("{},{},{},{sex}", g.pick(&surnames), g.pick(&fathers), g.pick(names))
    })
}

/// The stem and suffix that stand before "ич" and "на".
fn fathers(name: &str) -> (&str, &str) {
    match name {
        "Пётр" => return ("Петр", "ов"),
        "Павел" => return ("Павл", "ов"),
        "Лев" => return ("Льв", "ов"),
        "Яков" => return ("Яковл", "ев"),
        "Михаил" => return ("Михайл", "ов"),
        _ => {}
    }
    if let Some(stem) = name.strip_suffix("ий") {
        let consonant = |c| matches!(c, 'б'..='д' | 'ж' | 'з' | 'к'..='н' | 'п'..='т' | 'ф'..='щ');
        let mut last = stem.chars().rev();
        let cluster = last.next().is_some_and(consonant) && last.next().is_some_and(consonant);
        (stem, if cluster && !stem.ends_with("нт") { "иев" } else { "ьев" })
    } else if let Some(stem) = name.strip_suffix(['й', 'ь']) {
        (stem, "ев")
    } else {
        (name, if name.ends_with(['ж', 'ц', 'ч', 'ш', 'щ']) { "ев" } else { "ов" })
    }
}

fn child(input: &str) -> Option<(&str, &str, &str, bool)> {
    let (surname, rest) = cut(input, b',')?;
    let (father, rest) = cut(rest, b',')?;
    let (name, sex) = cut(rest, b',')?;
    matches!(sex, "м" | "ж").then_some((surname, father, name, sex == "м"))
}

pub(super) fn patronymic(input: &str, out: &mut Vec<u8>) {
    let Some((surname, father, name, son)) = child(input) else { return put!(out, input) };
    put!(out, name, " ");
    match father.strip_suffix(['а', 'я']) {
        Some(stem) if son => put!(out, stem, "ич "),
        Some(stem @ ("Иль" | "Кузьм" | "Фом" | "Лук")) => put!(out, stem, "инична "),
        Some(stem) => put!(out, stem, "ична "),
        None => {
            let (stem, suffix) = fathers(father);
            put!(out, stem, suffix, if son { "ич " } else { "на " });
        }
    }
    match surname.split_at_checked(surname.len().saturating_sub(4)).filter(|_| !son) {
        Some((_, "ов" | "ев" | "ёв" | "ин" | "ын")) => put!(out, surname, "а"),
        Some((stem, "ий" | "ой")) if stem.ends_with("ск") || stem.ends_with("цк") => {
            put!(out, stem, "ая");
        }
        _ => put!(out, surname),
    }
}

pub(super) fn latin_text(texts: &Texts) -> String {
    let words = |list: &'static str| list.split(' ').collect::<Vec<_>>();
    let small = words(
        "et et in in est non ad cum ut quod qui sed ex a ab de se si per atque neque enim autem \
         jam esse quae inter quoque tamen itaque",
    );
    let stems = words(
        "bell milit urb reg popul civitat host legion consul vir virtut temp corpor anim terr \
         nav flumin castr loc part magn omn mult just imperator senat domin verb fili amic \
         potestat natur caus fortun vit mort libertat Roman Gall Caesar Juli provinci exercit",
    );
    let endings = words(
        "us um um i o orum is is os a ae am arum as em e es ibus ia it unt ant atur ere avit",
    );
    fill(1509, texts, |g| {
        let sentence = g.some(6, 24, |g| {
            let gap = if g.int(0, 9) == 0 { ", " } else { " " };
            match g.int(0, 29) {
                0..=9 => format!("{gap}{}", g.pick(&small)),
                10 => format!("{gap}{}{}que", g.pick(&stems), g.pick(&endings)),
                _ => format!("{gap}{}{}", g.pick(&stems), g.pick(&endings)),
            }
        });
        let first = g.pick(&["Nam", "Sed", "Itaque", "Tum", "Quibus", "His", "Postquam", "Vbi"]);
        format!("{first}{sentence}{}", g.pick(&[".", ".", ".", ";", "?"]))
    })
}

fn stem_length(mut word: &[u8]) -> usize {
    match word.strip_suffix(b"que") {
        Some(
            b"at" | b"quo" | b"ne" | b"ita" | b"abs" | b"deni" | b"quis" | b"quae" | b"cuius"
            | b"quem" | b"quam" | b"ubi" | b"undi" | b"us" | b"uter",
        ) => return word.len(),
        Some(rest) if rest.len() >= 2 => word = rest,
        _ => {}
    }
    let ending = match word {
        [_, _, .., b'i', b'b', b'u', b's'] => 4,
        [_, _, .., b'i', b'u', b's'] => 3,
        [_, _, .., b'a' | b'e' | b'i' | b'o' | b'u', b's']
        | [_, _, .., b'a' | b'e' | b'u', b'm']
        | [_, _, .., b'a', b'e']
        | [_, _, .., b'i', b'a']
        | [_, _, .., b'n', b't']
        | [_, _, .., b'u', b'd'] => 2,
        [_, _, .., b'a' | b'e' | b'i' | b'o' | b'u'] => 1,
        _ => 0,
    };
    word.len() - ending
}

/// Appends the word in its classical spelling, and cuts it to its stem.
fn put_stem(word: &[u8], out: &mut Vec<u8>) {
    let start = out.len();
    out.extend(word.iter().map(|b| match b | 0x20 {
        b'j' => b'i',
        b'v' => b'u',
        small => small,
    }));
    out.truncate(start + stem_length(&out[start..]));
}

pub(super) fn latin(input: &str, out: &mut Vec<u8>) {
    let (bytes, mut at) = (input.as_bytes(), 0);
    while let Some(&byte) = bytes.get(at) {
        if byte.is_ascii_alphabetic() {
            let end = skip(bytes, at, |b| b.is_ascii_alphabetic());
            put_stem(&bytes[at..end], out);
            at = end;
        } else {
            out.push(byte);
            at += 1;
        }
    }
}

pub(super) fn latin_regex(input: &str, out: &mut Vec<u8>) {
    replace(regex!("[A-Za-z]+"), input, out, |word, out| put_stem(word.as_str().as_bytes(), out));
}
