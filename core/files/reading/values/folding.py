"""Text with the differences removed that do not change its meaning."""

import re
import unicodedata

# Traditional and simplified forms in pairs, for the words and place names that the reader knows.
_PAIRS = """
編编 號号 碼码 稱称 類类 別别 緯纬 經经 裝装 貨货 進进 時时 間间 開开 結结 關关 閉闭 遲迟 業业 長长 掛挂
費费 點点 達达 後后 備备 緒绪 載载 艙舱 運运 變变 動动 數数 發发 從从 終终 離离 許许 餵喂 給给 價价 單单
車车 輸输 駛驶 幣币 場场 計计 劃划 畫划 係系 陸陆 頭头 設设 參参 隊队 線线 紐纽 樞枢 節节 鐘钟 標标 準准
櫃箱 噸吨 萬万 圓元 歐欧 鎊镑 臺台 註注 說说 總总 匯汇 彙汇 無无 項项 內内 製制 聯联 電电 話话 態态 狀状
選选 當当 週周 東东 鹽盐 灣湾 媽妈 鏟铲 門门 欄栏 區区 黃黄 蓮莲 龍龙 遠远 會会 馬马 順顺 鶴鹤 慶庆 欖榄
廣广 陣阵 駁驳 應应 幹干 亞亚 國国 種种 個个 錶表 裡里 裏里 廠厂 預预 約约 審审 來来 細细 訊讯 資资 戶户 湧涌
規规 則则 撥拨 複复 復复 還还 曆历 歷历 禮礼 颱台 風风 營营 訂订 領领 億亿 額额 貴贵
處处 覽览 於于 環环 輪轮 簽签 員员 負负 責责 這这 晝昼 雙双 淨净 縣县 優优 級级 餘余 緩缓 衝冲 誤误 緊紧 據据
兩两
"""
_SIMPLIFIED = str.maketrans({pair[0]: pair[1] for pair in _PAIRS.split()} | {"柜": "箱"})
_STRAIGHT = str.maketrans("‘’“”‐‑–—", "''\"\"----")

_WORD = re.compile(r"[\u3400-\u9fff/°$¥€£%#]|\d+|[^\W\d_\u3400-\u9fff]+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")


def fold(text: str) -> str:
    """Without case, full-width forms, traditional characters or repeated spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_SIMPLIFIED).split())


def fold_name(text: str) -> str:
    """Also without the quotes and dashes that a word processor puts in."""
    return fold(text).translate(_STRAIGHT)


def words_in(text: str) -> list[str]:
    """Folded, with each Chinese character a word, and with no punctuation but the signs of units."""
    return _WORD.findall(fold(_CAMEL_HUMP.sub(" ", text)))


def squeeze(text: str) -> str:
    return "".join(words_in(text))


def terms(listed: str) -> frozenset[str]:
    """A set of squeezed terms from a text that parts them with "|"."""
    return frozenset(map(squeeze, listed.split("|")))
