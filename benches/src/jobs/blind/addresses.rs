//! Mount points and postal addresses, one for each call.

use super::{fill, is_han, set_of, short, skip};
use crate::inputs::Gen;
use crate::texts::Texts;

pub(super) fn mount_points(texts: &Texts) -> String {
    let path = |g: &mut Gen| {
        let root =
            g.pick(&["/mnt", "/var/lib", "/run/media", "/srv", "/home", "/snap", "/.snapshots"]);
        let rest = g.some(1, 4, |g| match g.int(0, 23) {
            0..=3 => format!("/{}-{}", g.noun(), g.noun()),
            4 | 5 => format!("/{}", g.digits(1, 4)),
            6 => format!("/{:08x}-{:04x}", g.int(0, 0xffff_ffff), g.int(0, 0xffff)),
            7 => g.pick(&["/My Passport", "/Données", "/.cache", "//data", "/nfs~v4"]).into(),
            _ => format!("/{}", g.noun()),
        });
        format!("{root}{rest}{}", g.pick(&["", "", "", "", "/"]))
    };
    fill(103, texts, |g| short(g, path))
}

pub(super) fn mount_unit(path: &str, out: &mut Vec<u8>) {
    const PLAIN: [bool; 256] =
        set_of(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789:_.");
    const HEX: &[u8; 16] = b"0123456789abcdef";
    let (b, mut at) = (path.trim_matches('/').as_bytes(), 0);
    if b.is_empty() {
        out.push(b'-');
    } else if b[0] == b'.' {
        put!(out, r"\x2e");
        at = 1;
    }
    loop {
        let end = skip(b, at, |c| PLAIN[c as usize]);
        put!(out, b[at..end]);
        match b.get(end) {
            None => return put!(out, ".mount"),
            Some(b'/') if b[end - 1] == b'/' => {}
            Some(b'/') => out.push(b'-'),
            Some(&c) => put!(out, [b'\\', b'x', HEX[c as usize >> 4], HEX[c as usize & 15]]),
        }
        at = end + 1;
    }
}

#[rustfmt::skip]
const PLACES: [&str; 24] = [
    "北京市海淀区", "北京市朝阳区", "上海市浦东新区", "上海市徐汇区", "重庆市渝中区", "广东省深圳市南山区",
    "广东省广州市天河区", "广东省东莞市", "浙江省杭州市西湖区", "浙江省金华市义乌市", "江苏省苏州市昆山市",
    "四川省成都市武侯区", "河南省安阳市滑县", "山东省临沂市沂水县", "黑龙江省哈尔滨市南岗区", "湖北省武汉市洪山区",
    "内蒙古自治区锡林郭勒盟正蓝旗", "广西壮族自治区桂林市阳朔县", "新疆维吾尔自治区喀什地区莎车县",
    "云南省大理白族自治州大理市", "深圳市福田区", "南京市鼓楼区", "长沙县", "",
];

pub(super) fn postal_addresses(texts: &Texts) -> String {
    let address = |g: &mut Gen| {
        let (place, town) = (g.pick(&PLACES), g.pick(&["", "", "", "城关镇", "新华街道"]));
        let road = g.pick(&["人民路", "中山北路", "解放大道", "建设街", "科技园南路", "文化巷"]);
        let house = match g.int(0, 3) {
            0 => format!("阳光小区{}栋{}室", g.int(1, 30), g.int(101, 2404)),
            1 => format!("国贸大厦B座{}层", g.int(1, 40)),
            _ => String::new(),
        };
        format!("{place}{town}{road}{}号{house}", g.digits(1, 3))
    };
    fill(104, texts, |g| short(g, address))
}

/// Cuts off the shortest name of `least` to `most` characters that has one of the endings after it.
fn region<'a, const N: usize>(
    text: &'a str,
    [least, most]: [usize; 2],
    endings: [&str; N],
) -> (&'a str, &'a str) {
    let mut chars = text.chars();
    for count in 1..=most {
        if !chars.next().is_some_and(is_han) {
            break;
        }
        if count >= least
            && let Some(rest) = endings.iter().find_map(|end| chars.as_str().strip_prefix(end))
        {
            return text.split_at(text.len() - rest.len());
        }
    }
    ("", text)
}

pub(super) fn regions(address: &str, out: &mut Vec<u8>) {
    let (province, rest) = region(address, [2, 5], ["省", "自治区"]);
    let (city, rest) = region(rest, [2, 8], ["市", "自治州", "地区", "盟"]);
    let (county, rest) = region(rest, [1, 6], ["区", "县", "市", "旗"]);
    put!(out, province, "\t", city, "\t", county, "\t", rest);
}

pub(super) fn regions_regex(address: &str, out: &mut Vec<u8>) {
    let [province, city, county] = groups!(
        r"^(\p{Han}{2,5}?(?:省|自治区))?(\p{Han}{2,8}?(?:市|自治州|地区|盟))?(\p{Han}{1,6}?[区县市旗])?",
        address
    )
    .unwrap();
    let rest = &address[province.len() + city.len() + county.len()..];
    put!(out, province, "\t", city, "\t", county, "\t", rest);
}
