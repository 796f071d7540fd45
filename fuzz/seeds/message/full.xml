<?xml version="1.0" encoding="UTF-8"?>
<Msg>
<AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02"><BizMsgIdr>1</BizMsgIdr></AppHdr>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:demo.001.001.01"><Ordr>
<Id>a&amp;b</Id><Dt>2024-02-29Z</Dt><Urgt>true</Urgt>
<Itm><Amt Ccy="EUR">1.50</Amt><Kind>GOOD</Kind><Note>é</Note></Itm>
<Itm><Amt Ccy="USD">2</Amt></Itm>
<Ttl>3.5</Ttl><Pty><Ctry>DE</Ctry><Twn>Ulm</Twn></Pty><Mark By="me"/>
<Envlp><Document xmlns="urn:iso:std:iso:20022:tech:xsd:supl.999.001.01"><Ref>1</Ref></Document></Envlp>
</Ordr></Document>
</Msg>
